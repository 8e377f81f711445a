package io.echocast.io.tiff;

import static io.echocast.io.tiff.TiffDirectory.BITS;
import static io.echocast.io.tiff.TiffDirectory.COMPRESSION;
import static io.echocast.io.tiff.TiffDirectory.DATE_TIME;
import static io.echocast.io.tiff.TiffDirectory.GDAL_NO_DATA;
import static io.echocast.io.tiff.TiffDirectory.HEIGHT;
import static io.echocast.io.tiff.TiffDirectory.PHOTOMETRIC;
import static io.echocast.io.tiff.TiffDirectory.PLANAR;
import static io.echocast.io.tiff.TiffDirectory.PREDICTOR;
import static io.echocast.io.tiff.TiffDirectory.SAMPLES;
import static io.echocast.io.tiff.TiffDirectory.SAMPLE_FORMAT;
import static io.echocast.io.tiff.TiffDirectory.STRIP_BYTES;
import static io.echocast.io.tiff.TiffDirectory.STRIP_OFFSETS;
import static io.echocast.io.tiff.TiffDirectory.STRIP_ROWS;
import static io.echocast.io.tiff.TiffDirectory.TILE_BYTES;
import static io.echocast.io.tiff.TiffDirectory.TILE_HEIGHT;
import static io.echocast.io.tiff.TiffDirectory.TILE_OFFSETS;
import static io.echocast.io.tiff.TiffDirectory.TILE_WIDTH;
import static io.echocast.io.tiff.TiffDirectory.WIDTH;

import io.echocast.grid.InputException;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.ChunkedArray;
import io.echocast.io.array.NumberType;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.TimeParser;
import io.echocast.io.netcdf.CfTime;
import io.echocast.io.netcdf.TimeAttributes;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Radar in GeoTIFF, described by GDAL's metadata. */
public final class GeoTiffReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "GeoTIFF",
          head -> Stream.of("II*\0", "MM\0*", "II+\0", "MM\0+").anyMatch(head::startsWith),
          context -> new GeoTiffReader(context).read(),
          null,
          TiffSize::soFar);

  private static final int RGB = 2;
  private static final int PALETTE = 3;

  private final ReadContext context;
  private final TiffDirectory tags;
  private final GdalMetadata metadata;

  private GeoTiffReader(ReadContext context) throws IOException {
    this.context = context;
    tags = TiffDirectory.read(context.path(), context.warnings());
    metadata = new GdalMetadata(tags, context);
  }

  private RadarFile read() throws IOException {
    context.limits().checkCells(tags.integer(HEIGHT, 0), tags.integer(WIDTH, 0));
    context.limits().checkFrames(tags.integer(SAMPLES, 1));
    int rows = (int) tags.integer(HEIGHT, 0);
    int columns = (int) tags.integer(WIDTH, 0);
    int samples = (int) tags.integer(SAMPLES, 1);
    boolean planar = samples == 1 || tags.integer(PLANAR, 1) == 2;
    ArrayLayout layout =
        new GeoTiffGrid(tags).layout(rows, columns, planar ? 1 : 0, context.options());
    StoredArray array = array(rows, columns, samples, planar);
    List<Integer> bands = IntStream.range(0, samples).boxed().toList();
    String chosen = context.options().variable().orElse("");
    if (samples > 1 && chosen.matches("\\d{1,5}") && bands.contains(Integer.parseInt(chosen) - 1)) {
      bands = List.of(Integer.parseInt(chosen) - 1);
    }
    List<Scan> scans = new ArrayList<>();
    for (int band : bands) {
      int[] index = planar ? new int[] {band, 0, 0} : new int[] {0, 0, band};
      Attributes attributes = metadata.band(band).over(metadata.global);
      Instant time = time(metadata.band(band)).orElse(null);
      scans.add(
          new Scan(
              time,
              null,
              metadata
                  .band(band)
                  .text("NETCDF_DIM_height", "NETCDF_DIM_z", "NETCDF_DIM_level", "height"),
              isForecast(attributes, time),
              layout.plane(array::floats, index, metadata.packing(attributes))));
    }
    if (scans.get(0).time() == null) {
      scans = untimed(scans, chosen);
    } else {
      scans = timed(scans, chosen);
    }
    Attributes first = metadata.band(bands.get(0)).over(metadata.global);
    String name = first.text("Quantity", "NETCDF_VARNAME", "GRIB_ELEMENT");
    return new RadarFile(
        "GeoTIFF",
        name.isEmpty() ? "band " + (bands.get(0) + 1) : name,
        unit(first),
        layout.grid(),
        scans);
  }

  /**
   * Interprets bands that have no times: as one frame, as heights of one frame, or as frames whose
   * times the user gives.
   */
  private List<Scan> untimed(List<Scan> bands, String chosen) {
    if (bands.size() > 1 && !chosen.equals("max") && bands.get(0).height().isEmpty()) {
      if (context.options().time().isPresent()) {
        return bands;
      }
      throw new InputException(
          "It has "
              + bands.size()
              + " bands with no times. Choose one with variable=1, take them as heights with"
              + " variable=max, or as frames with time and stepSeconds.");
    }
    Optional<Instant> time = TimeAttributes.validTime(metadata.global, context);
    // The DateTime tag is often just when the file was written, so a time in the name is
    // preferred.
    if (time.isEmpty() && context.options().time().isEmpty()) {
      time =
          context
              .timeInName()
              .or(
                  () ->
                      TimeParser.parse(tags.text(DATE_TIME))
                          .map(t -> context.place(t, "the TIFF's DateTime")));
    }
    return List.of(maximum(time.orElse(null), bands));
  }

  /** Bands that share a time and a height may be an ensemble's members, so the user must choose. */
  private List<Scan> timed(List<Scan> bands, String chosen) {
    Collection<List<Scan>> alike =
        bands.stream()
            .collect(
                Collectors.groupingBy(
                    band -> band.time() + band.height(), LinkedHashMap::new, Collectors.toList()))
            .values();
    if (alike.size() < bands.size() && !chosen.equals("max")) {
      throw new InputException(
          "Several of its bands have the same time, as the members of an ensemble do. Choose one with variable=1, or take them as heights with variable=max.");
    }
    return alike.stream().map(same -> maximum(same.get(0).time(), same)).toList();
  }

  private Scan maximum(@Nullable Instant time, List<Scan> bands) {
    return new Scan(
        time,
        null,
        bands.size() == 1 && bands.get(0).time() != null ? bands.get(0).height() : "",
        bands.get(0).forecast() || TimeAttributes.isForecast(metadata.global, time),
        Raster.maximum(bands.stream().map(Scan::raster).toList()));
  }

  private static boolean isForecast(Attributes band, @Nullable Instant time) {
    return band.text("GRIB_FORECAST_SECONDS").matches("[1-9].*")
        || TimeAttributes.isForecast(band, time);
  }

  private Optional<Instant> time(Attributes band) {
    Optional<Instant> counted =
        band.number("NETCDF_DIM_time").stream()
            .mapToObj(
                count ->
                    CfTime.fromCfUnits(
                        count,
                        metadata.global.text("time#units"),
                        metadata.global.text("time#calendar"),
                        context))
            .findFirst();
    String seconds = band.text("GRIB_VALID_TIME").replaceAll("\\D", "");
    return counted
        .or(
            () ->
                seconds.matches("\\d{9,10}")
                    ? Optional.of(Instant.ofEpochSecond(Long.parseLong(seconds)))
                    : Optional.empty())
        .or(() -> TimeAttributes.validTime(band, context))
        .or(
            () ->
                TimeParser.parse(band.text("description"))
                    .or(() -> TimeParser.inName(band.text("description")))
                    .map(parsed -> context.place(parsed, "a band's description")));
  }

  private RadarUnit unit(Attributes band) {
    String units = band.text("unittype", "units", "unit", "GRIB_UNIT").replaceAll("[\\[\\]]", "");
    Optional<RadarUnit> known =
        context
            .options()
            .units()
            .or(() -> RadarUnit.of(units).filter(unit -> !units.equals("m")))
            .or(
                () ->
                    band.text("Quantity").matches("DBZ[HV]?|T[HV]") || units.equals("dB")
                        ? Optional.of(RadarUnit.DBZ)
                        : Optional.empty());
    if (known.isPresent()) {
      return known.get();
    }
    if (tags.integer(PHOTOMETRIC, 1) == PALETTE && metadata.scale(band).isEmpty()) {
      throw new InputException(
          "Its values are the indexes of a colour palette, with no scale or units. Give it a scale, as gdal_translate -a_scale 0.5 -a_offset -32 does, or set units if the indexes are the values.");
    }
    if (!units.isEmpty()
        || tags.integer(PHOTOMETRIC, 1) == RGB
        || band.text("Quantity").matches("RATE|ACRR")) {
      throw new InputException(
          "It is a colour picture, or its units ('"
              + units
              + "') are not radar's. Send the values; if these are, set units to dBZ, mm/h or mm.");
    }
    context.warn("The GeoTIFF gives no units, and is taken as dBZ. Set units to change that.");
    return RadarUnit.DBZ;
  }

  private StoredArray array(int rows, int columns, int samples, boolean planar) {
    long bits = tags.integer(BITS, 1);
    long format = tags.integer(SAMPLE_FORMAT, 1);
    if (!(format == 3 ? List.of(32L, 64L) : List.of(8L, 16L, 32L, 64L)).contains(bits)
        || format > 3) {
      throw new InputException(
          "Its values of " + bits + " bits are not read. Write bytes, integers or 32-bit floats.");
    }
    NumberType type =
        format == 3
            ? bits == 32 ? NumberType.F32 : NumberType.F64
            : NumberType.integer((int) bits / 8, format == 2);
    boolean tiled = tags.has(TILE_WIDTH);
    int width = Math.toIntExact(tags.integer(TILE_WIDTH, columns));
    int height =
        Math.toIntExact(
            tiled ? tags.integer(TILE_HEIGHT, 0) : Math.min(rows, tags.integer(STRIP_ROWS, rows)));
    double[] offsets = tags.numbers(tiled ? TILE_OFFSETS : STRIP_OFFSETS);
    double[] lengths = tags.numbers(tiled ? TILE_BYTES : STRIP_BYTES);
    TiffCodec codec =
        new TiffCodec(
            (int) tags.integer(COMPRESSION, 1),
            (int) tags.integer(PREDICTOR, 1),
            type,
            tags.order,
            width,
            planar ? 1 : samples);
    return new ChunkedArray(
        context.path(),
        type,
        tags.order,
        planar ? new int[] {samples, rows, columns} : new int[] {rows, columns, samples},
        planar ? new int[] {1, height, width} : new int[] {height, width, samples},
        // GDAL leaves out blocks that hold nothing but the no-data value, or zero if there is none.
        tags.has(GDAL_NO_DATA) ? Double.NaN : 0,
        number -> {
          int block = Math.toIntExact(number);
          return lengths[block] == 0
              ? null
              : new ChunkedArray.Chunk((long) offsets[block], (long) lengths[block], codec);
        });
  }
}
