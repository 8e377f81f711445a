package io.echocast.grid;

import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import java.util.List;

/**
 * A regular raster on a map. Rows run north to south and columns west to east.
 *
 * @param x0 x of the centre of the north-west cell, in the projection's units
 * @param y0 y of that centre
 * @param dx a cell's width, positive
 * @param dy a cell's height, positive
 */
public record Grid(
    Projection projection, double x0, double y0, double dx, double dy, int rows, int columns) {
  private static final double EARTH_RADIUS = 6_371_000;

  /** A position in cells; whole numbers are cell centres. */
  public record Cell(double row, double column) {}

  public Grid {
    if (!(dx > 0 && dy > 0) || !Double.isFinite(x0 + y0 + dx + dy) || rows < 1 || columns < 1) {
      throw new InputException(
          "A grid needs finite x0 and y0, positive dx and dy, and at least one cell.");
    }
  }

  public int cells() {
    return Math.multiplyExact(rows, columns);
  }

  public double x(double column) {
    return x0 + column * dx;
  }

  public double y(double row) {
    return y0 - row * dy;
  }

  public LonLat lonLat(double row, double column) {
    return projection.toLonLat(x(column), y(row));
  }

  /** Where a place falls, which may be outside the grid. */
  public Cell locate(LonLat place) {
    Point point = projection.fromLonLat(place);
    double x = point.x();
    if (projection.isGeographic()) {
      x -= 360 * Math.rint((x - x((columns - 1) / 2.0)) / 360);
    }
    return new Cell((y0 - point.y()) / dy, (x - x0) / dx);
  }

  /**
   * Refuses a grid on which the projection and its inverse disagree, since one of them must then
   * misplace the data. Cells that are off the Earth, as in a satellite's view, are not tested.
   */
  public void checkRoundTrip() {
    for (Cell cell : projection.isGeographic() ? List.<Cell>of() : GridWindow.probes(this)) {
      LonLat place = lonLat(cell.row(), cell.column());
      Cell back = locate(place);
      double error = Math.hypot(back.row() - cell.row(), back.column() - cell.column());
      if (Double.isFinite(place.lon() + place.lat()) && !(error < 0.1)) {
        throw new InputException(
            "Its projection (%s) cannot be computed reliably on this grid: a cell does not map back to itself. Reproject it, for example by gdalwarp -t_srs EPSG:4326."
                .formatted(projection));
      }
    }
  }

  /** The ground width of a cell in metres. */
  public double cellWidth(double row, double column) {
    return metres(lonLat(row, column - 0.5), lonLat(row, column + 0.5));
  }

  /** The ground height of a cell in metres. */
  public double cellHeight(double row, double column) {
    return metres(lonLat(row - 0.5, column), lonLat(row + 0.5, column));
  }

  /** The side in metres of a square as large as the middle cell. */
  public double resolution() {
    double row = (rows - 1) / 2.0;
    double column = (columns - 1) / 2.0;
    return Math.sqrt(cellWidth(row, column) * cellHeight(row, column));
  }

  /** The grid whose cells are blocks of {@code factor} x {@code factor} of these. */
  public Grid coarsened(int factor) {
    double centre = (factor - 1) / 2.0;
    return new Grid(
        projection,
        x(centre),
        y(centre),
        dx * factor,
        dy * factor,
        (rows + factor - 1) / factor,
        (columns + factor - 1) / factor);
  }

  private static double metres(LonLat a, LonLat b) {
    double north = Math.sin(Math.toRadians(b.lat() - a.lat()) / 2);
    double east = Math.sin(Math.toRadians(b.lon() - a.lon()) / 2);
    double haversine =
        north * north
            + Math.cos(Math.toRadians(a.lat())) * Math.cos(Math.toRadians(b.lat())) * east * east;
    return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(haversine));
  }
}
