package io.echocast.io.array;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadLimits;
import java.io.IOException;

/**
 * Resamples to a regular grid from unevenly spaced axes, or from cells that each have their own
 * longitude and latitude.
 */
public final class IrregularGridResampler {
  /**
   * Finds the stored row and column of a target cell, and returns whether it succeeded. {@code
   * position} holds a first guess on entry, and the result on return.
   */
  private interface Locator {
    boolean locate(int row, int column, double[] position);
  }

  private static final int MOST_STEPS = 30;

  private final Grid grid;
  private final Grid stored;
  private final Locator locator;

  private IrregularGridResampler(Grid grid, Grid stored, Locator locator) {
    this.grid = grid;
    this.stored = stored;
    this.locator = locator;
  }

  /** Resamples uneven axes to the even grid with the same corners and number of cells. */
  static IrregularGridResampler ofAxes(Grid grid, CoordinateAxis y, CoordinateAxis x) {
    int bottom = grid.rows() - 1;
    return new IrregularGridResampler(
        grid,
        grid,
        (row, column, position) -> {
          position[0] = bottom - y.positionOfEven(bottom - row);
          position[1] = x.positionOfEven(column);
          return true;
        });
  }

  /**
   * Resamples cells with their own longitudes and latitudes to a grid in degrees of about the same
   * resolution.
   */
  public static IrregularGridResampler ofPlaces(
      Grid stored, Field lon, Field lat, ReadLimits limits) {
    int rows = stored.rows();
    int columns = stored.columns();
    float middle = lon.at(rows / 2, columns / 2);
    double[] box = {Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};
    for (int i = 0; i < stored.cells(); i++) {
      lon.values()[i] -= (float) (360 * Math.rint((lon.values()[i] - middle) / 360));
      box[0] = Math.min(box[0], lon.values()[i]);
      box[1] = Math.min(box[1], lat.values()[i]);
      box[2] = Math.max(box[2], lon.values()[i]);
      box[3] = Math.max(box[3], lat.values()[i]);
    }
    double[] slope = slopes(lon, lat, rows / 2.0, columns / 2.0);
    double cos = Math.cos(Math.toRadians(lat.at(rows / 2, columns / 2)));
    double dy = Math.sqrt(Math.abs(slope[2] * slope[5] - slope[3] * slope[4]) * cos);
    double dx = dy / cos;
    double cells = (box[2] - box[0]) / dx * (box[3] - box[1]) / dy;
    if (!(cells < 8.0 * stored.cells() && box[1] > -90 && box[3] < 90 && dy > 0)) {
      throw new InputException(
          "Its cells' longitudes and latitudes do not form a map grid. Polar volumes are not read:"
              + " send a Cartesian composite.");
    }
    long height = Math.round((box[3] - box[1]) / dy) + 1;
    long width = Math.round((box[2] - box[0]) / dx) + 1;
    limits.checkCells(height, width);
    double west = box[0] >= 180 ? box[0] - 360 : box[0];
    Grid grid = new Grid(Projection.LAT_LON, west, box[3], dx, dy, (int) height, (int) width);
    return new IrregularGridResampler(
        grid,
        stored,
        (row, column, position) ->
            findPosition(lon, lat, box[0] + column * dx, grid.y(row), position));
  }

  /**
   * Finds the stored position of a place, by Newton's method on the bilinearly interpolated
   * coordinates.
   */
  private static boolean findPosition(
      Field lon, Field lat, double toLon, double toLat, double[] at) {
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] s = slopes(lon, lat, at[0], at[1]);
      double determinant = s[2] * s[5] - s[3] * s[4];
      double down = (s[5] * (toLon - s[0]) - s[3] * (toLat - s[1])) / determinant;
      double across = (s[2] * (toLat - s[1]) - s[4] * (toLon - s[0])) / determinant;
      double row = Math.max(-1, Math.min(lon.rows(), at[0] + down));
      double column = Math.max(-1, Math.min(lon.columns(), at[1] + across));
      if (Double.isNaN(row + column)) {
        return false;
      }
      double moved = Math.abs(row - at[0]) + Math.abs(column - at[1]);
      at[0] = row;
      at[1] = column;
      if (moved < 0.01) {
        return true;
      }
    }
    return false;
  }

  /** The values at a position: lon, lat, dlon/drow, dlon/dcolumn, dlat/drow and dlat/dcolumn. */
  private static double[] slopes(Field lon, Field lat, double row, double column) {
    int top = Math.max(0, Math.min(lon.rows() - 2, (int) row));
    int left = Math.max(0, Math.min(lon.columns() - 2, (int) column));
    double[] result = new double[6];
    for (int k = 0; k < 2; k++) {
      Field field = k == 0 ? lon : lat;
      double corner = field.at(top, left);
      double down = field.at(top + 1, left) - corner;
      double across = field.at(top, left + 1) - corner;
      double twist = field.at(top + 1, left + 1) - corner - down - across;
      result[2 + 2 * k] = down + twist * (column - left);
      result[3 + 2 * k] = across + twist * (row - top);
      result[k] = corner + result[2 + 2 * k] * (row - top) + across * (column - left);
    }
    return result;
  }

  Grid grid() {
    return grid;
  }

  Raster of(Raster source, boolean smooth) {
    return window -> read(source, window, smooth);
  }

  private float[] read(Raster source, GridWindow window, boolean smooth) throws IOException {
    Field all = new Field(stored.rows(), stored.columns(), source.read(GridWindow.all(stored)));
    float[] values = new float[window.cells()];
    double[] at = {stored.rows() / 2.0, stored.columns() / 2.0};
    for (int i = 0; i < values.length; i++) {
      int row = window.row() + i / window.columns();
      if (!locator.locate(row, window.column() + i % window.columns(), at)
          || !GridWindow.all(stored).holds(new Grid.Cell(at[0], at[1]))) {
        values[i] = Float.NaN;
      } else if (smooth) {
        values[i] = all.sample((float) at[0], (float) at[1]);
      } else {
        values[i] = all.at((int) Math.round(at[0]), (int) Math.round(at[1]));
      }
    }
    return values;
  }
}
