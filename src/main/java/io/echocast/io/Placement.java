package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import org.jspecify.annotations.Nullable;

/**
 * Where a stored array's cells are on the map.
 *
 * @param resampling null if they form a regular grid, as they mostly do
 */
record Placement(Layout layout, @Nullable Resampling resampling) {
  /** Places cells by their coordinates along each axis, which may run either way. */
  static Placement of(Projection projection, Axis y, Axis x, int yDimension, int xDimension) {
    double dx = x.spacing(y);
    double dy = y.spacing(x);
    double west = x.least();
    if (projection.isGeographic()) {
      if (y.least() < -90.001 || y.most() > 90.001 || west < -360 || x.most() > 720) {
        throw new InputException(
            "Its coordinates are not longitudes and latitudes. If the grid is projected, give the"
                + " file a grid_mapping, or set crs (such as crs=EPSG:3067).");
      }
      west = Axis.tidy(west >= 180 ? west - 360 : west);
    }
    Grid grid = new Grid(projection, west, y.most(), dx, dy, y.length(), x.length());
    Layout layout = new Layout(grid, yDimension, xDimension, y.ascends(), !x.ascends());
    return new Placement(layout, x.isEven() && y.isEven() ? null : Resampling.ofAxes(grid, y, x));
  }

  Grid grid() {
    return resampling == null ? layout.grid() : resampling.grid();
  }

  /** See {@link Layout#plane}. A resampled plane is bilinear if {@code smooth}, else nearest. */
  Raster plane(StoredArray array, int[] index, Packing packing, boolean smooth) {
    Raster stored = layout.plane(array::floats, index, packing);
    return resampling == null ? stored : resampling.of(stored, smooth);
  }
}
