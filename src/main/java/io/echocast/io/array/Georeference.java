package io.echocast.io.array;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.format.Raster;
import org.jspecify.annotations.Nullable;

/**
 * Where a stored array's cells are on the map.
 *
 * @param resampler null if they form a regular grid, as they mostly do
 */
public record Georeference(ArrayLayout layout, @Nullable IrregularGridResampler resampler) {
  /** Georeferences an array by its coordinates along each axis. They may rise or fall. */
  public static Georeference of(
      Projection projection, CoordinateAxis y, CoordinateAxis x, int yDimension, int xDimension) {
    double dx = x.spacing(y);
    double dy = y.spacing(x);
    double west = x.least();
    if (projection.isGeographic()) {
      if (y.least() < -90.001 || y.most() > 90.001 || west < -360 || x.most() > 720) {
        throw new InputException(
            "Its coordinates are not longitudes and latitudes. If the grid is projected, give the"
                + " file a grid_mapping, or set crs (such as crs=EPSG:3067).");
      }
      west = CoordinateAxis.tidy(west >= 180 ? west - 360 : west);
    }
    Grid grid = new Grid(projection, west, y.most(), dx, dy, y.length(), x.length());
    ArrayLayout layout = new ArrayLayout(grid, yDimension, xDimension, y.ascends(), !x.ascends());
    return new Georeference(
        layout, x.isEven() && y.isEven() ? null : IrregularGridResampler.ofAxes(grid, y, x));
  }

  public Grid grid() {
    return resampler == null ? layout.grid() : resampler.grid();
  }

  /**
   * See {@link ArrayLayout#plane}. A resampled plane is bilinear if {@code smooth}, else nearest.
   */
  public Raster plane(StoredArray array, int[] index, Packing packing, boolean smooth) {
    Raster stored = layout.plane(array::floats, index, packing);
    return resampler == null ? stored : resampler.of(stored, smooth);
  }
}
