package io.echocast.io.odim;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.ReadContext;
import java.util.ArrayList;
import java.util.List;

/**
 * The grid of an ODIM image. ODIM gives it twice, by scale and size and by four corners, and
 * providers differ from the standard in two ways: a scale in km, and corners that are the centres
 * of the corner cells. The reading that fits the corners is taken.
 */
final class OdimGrid {
  /** The upper left comes first, since the grid is anchored at the first corner that is given. */
  private static final List<String> CORNERS = List.of("UL", "LL", "UR", "LR");

  /** Corners that are further off than this share of the grid's side are not believed at all. */
  private static final double MOST_MISMATCH = 0.05;

  /**
   * A corner on the map.
   *
   * @param east 1 for a corner on the east side, else 0
   * @param south 1 for a corner on the south side, else 0
   */
  private record Corner(Point point, int east, int south) {}

  /**
   * One interpretation of the attributes.
   *
   * @param mismatch the distance in cells between the worst corner and where this grid has it
   */
  private record Reading(Grid grid, double mismatch) {}

  private final Projection map;
  private final int rows;
  private final int columns;
  private final List<Corner> corners = new ArrayList<>();

  private OdimGrid(Projection map, Attributes where, int rows, int columns) {
    this.map = map;
    this.rows = rows;
    this.columns = columns;
    for (String name : CORNERS) {
      if (where.has(name + "_lon") || (name.equals("LL") && corners.isEmpty())) {
        LonLat place = new LonLat(where.required(name + "_lon"), where.required(name + "_lat"));
        corners.add(
            new Corner(
                map.fromLonLat(place), name.endsWith("R") ? 1 : 0, name.startsWith("L") ? 1 : 0));
      }
    }
  }

  static Grid of(Attributes where, int rows, int columns, ReadContext context) {
    context.limits().checkCells(rows, columns);
    double statedRows = where.number("ysize").orElse(rows);
    double statedColumns = where.number("xsize").orElse(columns);
    if (statedRows != rows || statedColumns != columns) {
      throw new InputException(
          "Its ysize and xsize (%d x %d) contradict its image of %d x %d cells. Write it again."
              .formatted((long) statedRows, (long) statedColumns, rows, columns));
    }
    Projection map =
        context.options().crs().orElseGet(() -> Projection.of(where.text("projdef"))).inMetres();
    return new OdimGrid(map, where, rows, columns).choose(where, context);
  }

  private Grid choose(Attributes where, ReadContext context) {
    double dx = where.required("xscale");
    double dy = where.required("yscale");
    boolean degrees = Double.isNaN(map.metresPerUnit());
    if (map.isGeographic()
        && dx >= 1
        && where.has("UR_lon")
        && read(dx, dy, false).mismatch() > 1) {
      // The scale is a nominal length, so only the corners give the size of a cell in degrees.
      double width = where.required("UR_lon") - where.required("LL_lon");
      dx = (width > 0 ? width : width + 360) / columns;
      dy = (where.required("UR_lat") - where.required("LL_lat")) / rows;
    } else if (!degrees
        && (corners.size() == 1
            ? dx <= 10
            : read(1000 * dx, 1000 * dy, false).mismatch() * 1000
                < read(dx, dy, false).mismatch())) {
      context.warn("The ODIM xscale and yscale are taken as km, since they do not fit as metres.");
      dx *= 1000;
      dy *= 1000;
    }
    Reading byEdges = read(dx, dy, false);
    Reading byCentres = read(dx, dy, true);
    if (byEdges.mismatch() > 0.5 && byCentres.mismatch() < 0.25) {
      context.warn(
          "The ODIM corners are taken as the centres of the corner cells, as the scale and size imply.");
      return byCentres.grid();
    }
    String disagreement =
        "corners disagree with its scale and size by %d cells"
            .formatted(Math.round(byEdges.mismatch()));
    if (!(byEdges.mismatch() <= Math.max(2, MOST_MISMATCH * Math.max(rows, columns)))) {
      throw new InputException(
          "Its "
              + disagreement
              + ", so it cannot be placed. Correct its /where attributes, or set crs if projdef is wrong.");
    }
    if (byEdges.mismatch() > 0.5) {
      context.warn(
          "An ODIM file's "
              + disagreement
              + ". It is placed by its scale and its left corner, and may be off by as much.");
    }
    return byEdges.grid();
  }

  private Reading read(double dx, double dy, boolean cornersAreCentres) {
    double inset = cornersAreCentres ? 0 : 0.5;
    double width = columns - 1 + 2 * inset;
    double height = rows - 1 + 2 * inset;
    Corner anchor = corners.get(0);
    double west = anchor.point().x();
    double north = anchor.point().y() + anchor.south() * height * dy;
    double mismatch = 0;
    for (Corner corner : corners) {
      double offX = corner.point().x() - west - corner.east() * width * dx;
      double offY = corner.point().y() - north + corner.south() * height * dy;
      offX = map.isGeographic() ? Math.IEEEremainder(offX, 360) : offX;
      mismatch = Math.max(mismatch, Math.max(Math.abs(offX / dx), Math.abs(offY / dy)));
    }
    double x0 = CoordinateAxis.tidy(west + inset * dx);
    double y0 = CoordinateAxis.tidy(north - inset * dy);
    return new Reading(new Grid(map, x0, y0, dx, dy, rows, columns), mismatch);
  }
}
