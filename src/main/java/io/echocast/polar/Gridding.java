package io.echocast.polar;

import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.Point;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts volumes on a grid. Where several radars cover a cell, it gets their maximum. */
public final class Gridding {
  /**
   * Cells are placed exactly at nodes about this many metres apart, and linearly between them.
   * Projecting every cell would take longer than all else.
   */
  private static final double NODE_SPACING = 8000;

  private final GridWindow window;
  private final int step;
  private final Point[][] nodes;

  private Gridding(Site site, Grid grid, GridWindow window) {
    this.window = window;
    step = (int) Math.max(1, Math.min(32, NODE_SPACING / grid.resolution()));
    nodes = new Point[(window.rows() - 1) / step + 2][(window.columns() - 1) / step + 2];
    Projection local = site.localMap();
    for (int i = 0; i < nodes.length; i++) {
      for (int j = 0; j < nodes[i].length; j++) {
        nodes[i][j] =
            local.fromLonLat(grid.lonLat(window.row() + i * step, window.column() + j * step));
      }
    }
  }

  /**
   * Adds a volume to a mosaic. Cells that it does not cover are left as they are.
   *
   * @param altitude of the CAPPI in metres above the sea, or null for the column maximum
   * @param dbz the mosaic's values on {@code grid}, with NaN where no radar has data yet
   */
  public static void add(Volume volume, @Nullable Double altitude, Grid grid, float[] dbz) {
    Coverage coverage = volume.coverage();
    GridWindow window = coverage.window(grid).orElse(null);
    if (window == null || volume.reflectivity().isEmpty()) {
      return;
    }
    DoubleBinaryOperator product =
        altitude == null ? new ColumnMaximum(volume) : new Cappi(volume, altitude);
    Gridding gridding = new Gridding(volume.site(), grid, window);
    IntStream.range(0, window.rows())
        .parallel()
        .forEach(
            row -> {
              int start = (window.row() + row) * grid.columns() + window.column();
              gridding.addRow(row, product, coverage.radius(), dbz, start);
            });
  }

  private void addRow(
      int row, DoubleBinaryOperator product, double radius, float[] dbz, int start) {
    Point[] upper = nodes[row / step];
    Point[] lower = nodes[row / step + 1];
    double down = (double) (row % step) / step;
    for (int column = 0; column < window.columns(); column++) {
      int j = column / step;
      double across = (double) (column % step) / step;
      double east =
          mix(
              mix(upper[j].x(), upper[j + 1].x(), across),
              mix(lower[j].x(), lower[j + 1].x(), across),
              down);
      double north =
          mix(
              mix(upper[j].y(), upper[j + 1].y(), across),
              mix(lower[j].y(), lower[j + 1].y(), across),
              down);
      double distance = Math.sqrt(east * east + north * north);
      if (distance <= radius) {
        double azimuth = 180 + Math.toDegrees(Math.atan2(-east, -north));
        float value = (float) product.applyAsDouble(distance, azimuth);
        if (value > dbz[start + column] || Float.isNaN(dbz[start + column])) {
          dbz[start + column] = value;
        }
      }
    }
  }

  private static double mix(double from, double to, double share) {
    return from + share * (to - from);
  }
}
