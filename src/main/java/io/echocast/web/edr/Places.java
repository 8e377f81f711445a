package io.echocast.web.edr;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.Puntal;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * The places that a query asks for: some points, or a raster in degrees. Each takes the value of
 * the radar cell that it lies in.
 *
 * @param points empty for a raster
 * @param raster null for points
 * @param cells for each place, the index of its cell on the radar's grid, or {@link #NONE}
 */
record Places(List<LonLat> points, @Nullable Grid raster, int[] cells) {
  /** A place that is off the radar's grid, or outside the query's polygon. */
  static final int NONE = -1;

  static final String POINT_EXAMPLE = "POINT(116.8 38.3)";
  static final String POLYGON_EXAMPLE = "POLYGON((116.5 38.1,116.9 38.1,116.9 38.4,116.5 38.1))";

  private static final double METRES_PER_DEGREE = 111_195;

  /** A position query: a point or a multipoint in well-known text (WKT). */
  static Places at(String coords, Grid grid) {
    Geometry shape = parse(coords, Puntal.class, POINT_EXAMPLE);
    List<LonLat> points = Stream.of(shape.getCoordinates()).map(p -> new LonLat(p.x, p.y)).toList();
    return new Places(points, null, points.stream().mapToInt(p -> cell(grid, p)).toArray());
  }

  /**
   * An area query: the cells whose centre is in a polygon or a multipolygon. One too small to hold
   * a centre gets the few cells at its bounding box.
   *
   * @param check is given the number of places before they are listed, and may throw
   */
  static Places inside(String coords, Grid grid, LongConsumer check) {
    Geometry shape = parse(coords, Polygonal.class, POLYGON_EXAMPLE);
    if (!shape.isValid()) {
      throw new InputException(
          "coords is no valid polygon: an outline crosses itself or another, or has no area.");
    }
    Envelope around = shape.getEnvelopeInternal();
    BoundingBox box =
        new BoundingBox(around.getMinX(), around.getMinY(), around.getMaxX(), around.getMaxY());
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(shape);
    Places places =
        raster(
            box,
            grid,
            check,
            place -> locator.locate(new Coordinate(place.lon(), place.lat())) != Location.EXTERIOR);
    boolean holdsNoCentre = IntStream.of(places.cells).allMatch(cell -> cell == NONE);
    return holdsNoCentre && places.cells.length <= 4
        ? raster(box, grid, check, place -> true)
        : places;
  }

  /** A cube query. A box of six numbers has heights as its third and sixth, which are dropped. */
  static Places inBox(String bbox, Grid grid, LongConsumer check) {
    String flat = bbox.replaceFirst("^([^,]*,[^,]*),[^,]*(,[^,]*,[^,]*),[^,]*$", "$1$2");
    return raster(BoundingBox.parse(flat), grid, check, place -> true);
  }

  /** The smallest window of the radar's grid that holds the places' cells. */
  GridWindow window(Grid grid) {
    IntSummaryStatistics rows = new IntSummaryStatistics();
    IntSummaryStatistics columns = new IntSummaryStatistics();
    for (int cell : cells) {
      if (cell != NONE) {
        rows.accept(cell / grid.columns());
        columns.accept(cell % grid.columns());
      }
    }
    return rows.getCount() == 0
        ? new GridWindow(0, 0, 1, 1)
        : new GridWindow(
            rows.getMin(),
            columns.getMin(),
            rows.getMax() - rows.getMin() + 1,
            columns.getMax() - columns.getMin() + 1);
  }

  private static Places raster(
      BoundingBox box, Grid grid, LongConsumer check, Predicate<LonLat> wanted) {
    Grid whole = inDegrees(grid);
    Grid part;
    try {
      part = box.window(whole).cut(whole);
    } catch (InputException e) {
      throw new InputException(
          "The query lies outside the radar's grid. The collection's extent says where that is; give longitudes first.",
          e);
    }
    check.accept((long) part.rows() * part.columns());
    // Longitudes are given as the query gave them: from -180 or from 0.
    double turn =
        360 * Math.rint(((box.west() + box.east()) / 2 - part.x((part.columns() - 1) / 2.0)) / 360);
    Grid raster =
        new Grid(
            Projection.LAT_LON,
            part.x0() + turn,
            part.y0(),
            part.dx(),
            part.dy(),
            part.rows(),
            part.columns());
    int[] cells = new int[raster.cells()];
    for (int i = 0; i < cells.length; i++) {
      int row = i / raster.columns();
      LonLat place = raster.lonLat(row, i % raster.columns());
      cells[i] = wanted.test(place) ? cell(grid, place) : NONE;
    }
    return new Places(List.of(), raster, cells);
  }

  /** The grid itself if it is in degrees; or else one in degrees around it, with cells as large. */
  private static Grid inDegrees(Grid grid) {
    if (grid.projection().isGeographic()) {
      return grid;
    }
    BoundingBox box = BoundingBox.of(grid);
    double dy = grid.resolution() / METRES_PER_DEGREE;
    double dx = dy / Math.cos(Math.toRadians((box.south() + box.north()) / 2));
    return new Grid(
        Projection.LAT_LON,
        box.west() + dx / 2,
        box.north() - dy / 2,
        dx,
        dy,
        (int) Math.ceil((box.north() - box.south()) / dy),
        (int) Math.ceil((box.east() - box.west()) / dx));
  }

  private static int cell(Grid grid, LonLat place) {
    Grid.Cell cell = grid.locate(place);
    GridWindow all = GridWindow.all(grid);
    return all.holds(cell)
        ? all.index((int) Math.round(cell.row()), (int) Math.round(cell.column()))
        : NONE;
  }

  private static Geometry parse(String coords, Class<?> kind, String example) {
    String refusal =
        "coords='%.80s' cannot be used. Give degrees with the longitude first, as in coords=%s."
            .formatted(coords, example);
    Geometry shape;
    try {
      shape = new WKTReader().read(coords);
    } catch (ParseException | RuntimeException e) {
      throw new InputException(refusal, e);
    }
    // The reader stops at the end of the first geometry, and would drop any that follow it.
    if (!kind.isInstance(shape)
        || shape.isEmpty()
        || coords.substring(coords.indexOf('(')).matches("(?is).*POINT.*|.*POLYGON.*")
        || !Stream.of(shape.getCoordinates())
            .allMatch(p -> Math.abs(p.x) <= 360 && Math.abs(p.y) <= 90)) {
      throw new InputException(refusal);
    }
    return shape;
  }
}
