package io.echocast.grid.interpolation;

import io.echocast.grid.Grid;
import java.util.function.DoubleBinaryOperator;

/**
 * Approximates a smooth but expensive function of position: it is evaluated at nodes about 20 km
 * apart, and interpolated between them. For a change of map projection the error is some tens of
 * metres.
 */
final class CoarseGridInterpolation {
  private static final double SPACING = 20_000;

  private final Grid grid;
  private final int step;

  CoarseGridInterpolation(Grid grid) {
    this.grid = grid;
    step = Math.max(1, Math.min(32, (int) (SPACING / grid.resolution())));
  }

  /** The function of row and column at every cell. */
  float[] fill(DoubleBinaryOperator function) {
    int rows = (grid.rows() - 1) / step + 2;
    int columns = (grid.columns() - 1) / step + 2;
    double[] nodes = new double[rows * columns];
    for (int i = 0; i < nodes.length; i++) {
      int row = i / columns * step;
      int column = i % columns * step;
      nodes[i] = function.applyAsDouble(row, column);
    }
    float[] values = new float[grid.cells()];
    for (int row = 0; row < grid.rows(); row++) {
      double down = (double) (row % step) / step;
      for (int column = 0; column < grid.columns(); column++) {
        double across = (double) (column % step) / step;
        int at = row / step * columns + column / step;
        double upper = mix(nodes[at], nodes[at + 1], across);
        double lower = mix(nodes[at + columns], nodes[at + columns + 1], across);
        values[row * grid.columns() + column] = (float) mix(upper, lower, down);
      }
    }
    return values;
  }

  private static double mix(double from, double to, double share) {
    return share == 0 ? from : from + share * (to - from);
  }
}
