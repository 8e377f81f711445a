package io.echocast.io.netcdf;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.array.Georeference;
import io.echocast.io.array.IrregularGridResampler;
import io.echocast.io.array.Packing;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Raster;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Georeferences a CF variable: by projected x and y axes, or else by longitudes and latitudes. */
final class CfGrid {
  private final CfFile file;
  private final Variable field;
  private final List<String> dimensions;

  private CfGrid(CfFile file, Variable field) {
    this.file = file;
    this.field = field;
    dimensions = file.dimensions(field);
  }

  static Georeference of(CfFile file, Variable field) throws IOException {
    CfGrid grid = new CfGrid(file, field);
    return file.georeference(
        List.of(grid.dimensions, field.attributes().text("grid_mapping")), grid::place);
  }

  private Georeference place() throws IOException {
    Optional<Variable> x = axis(CfAxisType.X);
    Optional<Variable> y = axis(CfAxisType.Y);
    Optional<Variable> lon = axis(CfAxisType.LONGITUDE);
    Optional<Variable> lat = axis(CfAxisType.LATITUDE);
    Optional<Variable> lons = cellCoordinate(CfAxisType.LONGITUDE);
    Optional<Variable> lats = cellCoordinate(CfAxisType.LATITUDE);
    boolean byAxes = lon.isPresent() && lat.isPresent();
    boolean byCells = lons.isPresent() && lats.isPresent();
    if (x.isPresent() && y.isPresent()) {
      Optional<Projection> projection = Optional.empty();
      try {
        projection = CfProjection.of(file, field, metres(x.get()));
      } catch (InputException unknownMapping) {
        if (!byAxes && !byCells) {
          throw unknownMapping;
        }
      }
      if (projection.isPresent() && !(projection.get().isGeographic() && (byAxes || byCells))) {
        Georeference placed = byAxes(projection.get(), y.get(), x.get());
        if (byCells) {
          compareCorner(placed.grid(), lats.get(), lons.get());
        }
        return placed;
      }
      if (!byAxes && !byCells && x.get().units().startsWith("deg") && !x.get().isNamed("rlon")) {
        return byAxes(Projection.LAT_LON, y.get(), x.get());
      }
    }
    if (byAxes) {
      return byAxes(Projection.LAT_LON, lat.get(), lon.get());
    }
    if (byCells) {
      return byCells(lats.get(), lons.get());
    }
    throw new InputException(
        x.isPresent() && y.isPresent()
            ? "'"
                + field.name()
                + "' has x and y but no grid_mapping. Add one, or set crs (such as crs=EPSG:3067)."
            : "'"
                + field.name()
                + "' has no coordinates to place it on a map. Write it with latitude and longitude,"
                + " or x, y and a grid_mapping. Polar volumes are not read.");
  }

  /**
   * Warns if the first cell's own longitude and latitude are at no corner of the projected grid.
   */
  private void compareCorner(Grid grid, Variable lat, Variable lon) throws IOException {
    Grid.Cell cell = grid.locate(new LonLat(firstValue(lon), firstValue(lat)));
    double rows = Math.min(Math.abs(cell.row()), Math.abs(cell.row() - (grid.rows() - 1)));
    double columns =
        Math.min(Math.abs(cell.column()), Math.abs(cell.column() - (grid.columns() - 1)));
    if (Math.max(rows, columns) > 1) {
      file.context.warn(
          "A file's latitudes and longitudes disagree with its x, y and grid mapping by %d cells. The grid mapping is used: check it, or set crs."
              .formatted(Math.round(Math.max(rows, columns))));
    }
  }

  private static float firstValue(Variable coordinate) throws IOException {
    Grid one = new Grid(Projection.LAT_LON, 0, 0, 1, 1, 1, 1);
    int rank = coordinate.rank();
    return plane(coordinate, new ArrayLayout(one, rank - 2, rank - 1, false, false))
        .read(GridWindow.all(one))[0];
  }

  /** The one-dimensional coordinate of this type along one of the field's dimensions. */
  private Optional<Variable> axis(CfAxisType axisType) {
    return file.coordinates(axisType).stream()
        .filter(v -> v.numeric() && v.rank() == 1 && dimension(v, 0) >= 0)
        .filter(v -> v.shape()[0] == field.shape()[dimension(v, 0)])
        .findFirst();
  }

  /** The two-dimensional coordinate of this type, which has a value for every cell. */
  private Optional<Variable> cellCoordinate(CfAxisType axisType) {
    return file.coordinates(axisType).stream()
        .filter(v -> v.numeric() && (v.rank() == 2 || v.rank() == 3))
        .filter(v -> dimension(v, v.rank() - 1) >= 0 && dimension(v, v.rank() - 2) >= 0)
        .findFirst();
  }

  private int dimension(Variable coordinate, int own) {
    return dimensions.indexOf(file.dimensions(coordinate).get(own));
  }

  private Georeference byAxes(Projection projection, Variable y, Variable x) throws IOException {
    if (dimension(y, 0) == dimension(x, 0)) {
      throw new InputException("'" + field.name() + "' is a list of points. Send a grid.");
    }
    file.context.limits().checkCells(y.shape()[0], x.shape()[0]);
    Projection map = projection.inMetres();
    double factor = 1;
    if (!Double.isNaN(map.metresPerUnit())) {
      factor = Double.isNaN(metres(x)) ? projection.metresPerUnit() : metres(x);
    }
    return Georeference.of(
        map,
        new CoordinateAxis(y.name(), file.values(y), factor, false),
        new CoordinateAxis(x.name(), file.values(x), factor, Double.isNaN(map.metresPerUnit())),
        dimension(y, 0),
        dimension(x, 0));
  }

  /** The metres in one unit of a coordinate; NaN if it does not say. */
  private static double metres(Variable axis) {
    String units = axis.units().toLowerCase(Locale.ROOT);
    if (units.matches("m|met(er|re)s?")) {
      return 1;
    } else if (units.matches("km|kilomet(er|re)s?|1000 ?m.*")) {
      return 1000;
    }
    return units.matches("ft|feet|foot") ? 0.3048 : Double.NaN;
  }

  private Georeference byCells(Variable lat, Variable lon) throws IOException {
    int rank = lat.rank();
    int rows = lat.shape()[rank - 2];
    int columns = lat.shape()[rank - 1];
    file.context.limits().checkCells(rows, columns);
    int down = dimension(lat, rank - 2);
    int across = dimension(lat, rank - 1);
    if (!Arrays.equals(lat.shape(), lon.shape())
        || rows != field.shape()[down]
        || columns != field.shape()[across]) {
      throw new InputException("Its latitudes and longitudes differ in shape. Write it again.");
    }
    Grid cells = new Grid(Projection.LAT_LON, 0, 0, 1, 1, rows, columns);
    ArrayLayout own = new ArrayLayout(cells, rank - 2, rank - 1, false, false);
    Raster lats = plane(lat, own);
    Raster lons = plane(lon, own);
    GridWindow top = new GridWindow(0, 0, 1, columns);
    GridWindow left = new GridWindow(0, 0, rows, 1);
    List<GridWindow> rowsSeen = List.of(top, new GridWindow(rows - 1, 0, 1, columns));
    List<GridWindow> columnsSeen = List.of(left, new GridWindow(0, columns - 1, rows, 1));
    if (constant(lats, rowsSeen) && constant(lons, columnsSeen)) {
      return Georeference.of(
          Projection.LAT_LON, axis(lat, lats, left), axis(lon, lons, top), down, across);
    }
    if (constant(lats, columnsSeen) && constant(lons, rowsSeen)) {
      return Georeference.of(
          Projection.LAT_LON, axis(lat, lats, top), axis(lon, lons, left), across, down);
    }
    GridWindow all = GridWindow.all(cells);
    return new Georeference(
        new ArrayLayout(cells, down, across, false, false),
        IrregularGridResampler.ofPlaces(
            cells,
            new Field(rows, columns, lons.read(all)),
            new Field(rows, columns, lats.read(all)),
            file.context.limits()));
  }

  private static Raster plane(Variable coordinate, ArrayLayout layout) throws IOException {
    StoredArray array = coordinate.array().run();
    return layout.plane(
        array::floats, new int[coordinate.rank()], Packing.cf(coordinate.attributes(), array.type));
  }

  private static boolean constant(Raster coordinate, List<GridWindow> lines) throws IOException {
    for (GridWindow line : lines) {
      float[] values = coordinate.read(line);
      for (float value : values) {
        if (!(Math.abs(value - values[0]) < 1e-4)) {
          return false;
        }
      }
    }
    return true;
  }

  private CoordinateAxis axis(Variable coordinate, Raster values, GridWindow line)
      throws IOException {
    float[] single = values.read(line);
    return new CoordinateAxis(
        coordinate.name(),
        IntStream.range(0, single.length).mapToDouble(i -> single[i]).toArray(),
        1,
        file.axisType(coordinate) == CfAxisType.LONGITUDE);
  }
}
