package io.echocast.io.write;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** Writes the radar frames or NWP fields of an event on a latitude-longitude grid as CF NetCDF. */
public final class EventFileWriter {
  private static final float SCALE = 0.01f;
  private static final short FILL = Short.MIN_VALUE;

  private record Series(String name, String standardName, String units, List<Field> fields) {}

  private EventFileWriter() {}

  /** Writes {@code reflectivity(time, lat, lon)}. {@code source} says where the data came from. */
  public static void radar(Path file, Grid grid, List<Frame> frames, String source)
      throws IOException {
    List<Field> fields = frames.stream().map(Frame::dbz).toList();
    write(
        file,
        grid,
        frames.stream().map(Frame::time).toList(),
        List.of(new Series("reflectivity", "equivalent_reflectivity_factor", "dBZ", fields)),
        source);
  }

  /** Writes u, v and rh, which must be on one grid and level, at the same times, oldest first. */
  public static void nwp(Path file, List<NwpField> fields, String source) throws IOException {
    write(
        file,
        fields.get(0).grid(),
        fields.stream().map(NwpField::time).distinct().toList(),
        List.of(
            new Series("u", "eastward_wind", "m s-1", only(NwpVariable.U, fields)),
            new Series("v", "northward_wind", "m s-1", only(NwpVariable.V, fields)),
            new Series("rh", "relative_humidity", "%", only(NwpVariable.RH, fields))),
        source);
  }

  private static List<Field> only(NwpVariable variable, List<NwpField> fields) {
    return fields.stream().filter(f -> f.variable() == variable).map(NwpField::values).toList();
  }

  private static void write(
      Path file, Grid grid, List<Instant> times, List<Series> series, String source)
      throws IOException {
    if (!grid.projection().isGeographic()) {
      throw new IllegalArgumentException("Events are written on latitude-longitude grids");
    }
    NetcdfFileWriter writer =
        NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, file.toString());
    try {
      writer.addGroupAttribute(null, new Attribute("Conventions", "CF-1.8"));
      writer.addGroupAttribute(null, new Attribute("source", source));
      Variable time =
          axis(writer, "time", times.size(), "time", "seconds since 1970-01-01 00:00:00 UTC");
      Variable lat = axis(writer, "lat", grid.rows(), "latitude", "degrees_north");
      Variable lon = axis(writer, "lon", grid.columns(), "longitude", "degrees_east");
      List<Variable> variables = new ArrayList<>();
      for (Series one : series) {
        Variable variable = writer.addVariable(null, one.name(), DataType.SHORT, "time lat lon");
        variable.addAttribute(new Attribute("standard_name", one.standardName()));
        variable.addAttribute(new Attribute("units", one.units()));
        variable.addAttribute(new Attribute("scale_factor", SCALE));
        variable.addAttribute(new Attribute("_FillValue", FILL));
        variables.add(variable);
      }
      writer.create();
      writer.write(time, coordinates(times.size(), i -> (double) times.get(i).getEpochSecond()));
      writer.write(lat, coordinates(grid.rows(), grid::y));
      writer.write(lon, coordinates(grid.columns(), grid::x));
      for (int q = 0; q < series.size(); q++) {
        for (int t = 0; t < times.size(); t++) {
          writer.write(variables.get(q), new int[] {t, 0, 0}, pack(series.get(q).fields.get(t)));
        }
      }
    } catch (InvalidRangeException e) {
      throw new IllegalArgumentException("A field does not fit its grid", e);
    } finally {
      writer.close();
    }
  }

  private static Variable axis(
      NetcdfFileWriter writer, String name, int length, String standardName, String units) {
    writer.addDimension(null, name, length);
    Variable axis = writer.addVariable(null, name, DataType.DOUBLE, name);
    axis.addAttribute(new Attribute("standard_name", standardName));
    axis.addAttribute(new Attribute("units", units));
    return axis;
  }

  private static Array coordinates(int length, IntToDoubleFunction value) {
    return Array.factory(
        DataType.DOUBLE,
        new int[] {length},
        IntStream.range(0, length).mapToDouble(value).toArray());
  }

  private static Array pack(Field field) {
    short[] packed = new short[field.values().length];
    for (int i = 0; i < packed.length; i++) {
      float value = field.values()[i];
      packed[i] = Float.isNaN(value) ? FILL : (short) Math.round(value / SCALE);
    }
    return Array.factory(DataType.SHORT, new int[] {1, field.rows(), field.columns()}, packed);
  }
}
