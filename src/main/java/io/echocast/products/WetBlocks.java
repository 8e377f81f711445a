package io.echocast.products;

import io.echocast.grid.Field;

/**
 * Marks the blocks of cells in which either of two fields has rain, so that dry areas can be
 * skipped.
 */
final class WetBlocks {
  private static final int SIDE = 8;

  private final int rows;
  private final int columns;
  private final boolean[] wet;

  WetBlocks(Field first, Field second) {
    rows = (first.rows() + SIDE - 1) / SIDE;
    columns = (first.columns() + SIDE - 1) / SIDE;
    wet = new boolean[rows * columns];
    for (int r = 0; r < first.rows(); r++) {
      for (int c = 0; c < first.columns(); c++) {
        wet[r / SIDE * columns + c / SIDE] |= first.at(r, c) > 0 || second.at(r, c) > 0;
      }
    }
  }

  /** Whether there may be rain within {@code reach} rows and columns of a cell. */
  boolean near(int row, int column, int reach) {
    int bottom = Math.min(rows - 1, (row + reach) / SIDE);
    int right = Math.min(columns - 1, (column + reach) / SIDE);
    for (int r = Math.max(0, row - reach) / SIDE; r <= bottom; r++) {
      for (int c = Math.max(0, column - reach) / SIDE; c <= right; c++) {
        if (wet[r * columns + c]) {
          return true;
        }
      }
    }
    return false;
  }
}
