package io.echocast.grid.interpolation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;

/** Bilinear interpolation from one grid to another, with the geometry worked out once. */
public final class Regridding {
  private record Grids(Grid source, Grid target) {}

  private static final Cache<Grids, Regridding> RECENT =
      Caffeine.newBuilder()
          .maximumWeight(4_000_000)
          .weigher((Grids grids, Regridding unused) -> grids.target().cells())
          .executor(Runnable::run)
          .build();

  private final float[] rows;
  private final float[] columns;
  private final boolean global;
  private final WindRotation rotation;

  private Regridding(Grids grids) {
    Grid source = grids.source();
    Grid target = grids.target();
    boolean geographic = source.projection().isGeographic();
    double turn = 360 / source.dx();
    global = geographic && Math.abs(turn - source.columns()) < 0.01;
    double middle =
        source.locate(target.lonLat(target.rows() / 2.0, target.columns() / 2.0)).column();
    CoarseGridInterpolation coarse = new CoarseGridInterpolation(target);
    rows = coarse.fill((row, column) -> source.locate(target.lonLat(row, column)).row());
    columns =
        coarse.fill(
            (row, column) -> {
              double at = source.locate(target.lonLat(row, column)).column();
              // Keep the columns continuous where the source's longitudes wrap around.
              return geographic ? middle + Math.IEEEremainder(at - middle, turn) : at;
            });
    if (geographic && source.columns() > turn - 0.01) {
      for (int i = 0; i < columns.length; i++) {
        columns[i] = (float) (columns[i] - turn * Math.floor(columns[i] / turn));
      }
    }
    rotation = new WindRotation(target);
  }

  public static Regridding between(Grid source, Grid target) {
    return RECENT.get(new Grids(source, target), Regridding::new);
  }

  /** The rotation between the target's axes and true east and north. */
  public WindRotation rotation() {
    return rotation;
  }

  /** The source field's values on the target; NaN beyond the source's edge. */
  public float[] apply(Field field) {
    float[] values = new float[rows.length];
    int last = field.columns() - 1;
    for (int i = 0; i < values.length; i++) {
      if (global && columns[i] > last) {
        float west = field.sample(rows[i], last);
        values[i] = west + (columns[i] - last) * (field.sample(rows[i], 0) - west);
      } else {
        values[i] = field.sample(rows[i], columns[i]);
      }
    }
    return values;
  }
}
