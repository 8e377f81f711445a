package io.echocast.products;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import java.util.BitSet;

/** A rectangle of a grid's cells. */
public record Window(int top, int left, int rows, int columns) {
  public static Window all(Grid grid) {
    return new Window(0, 0, grid.rows(), grid.columns());
  }

  public int cells() {
    return rows * columns;
  }

  /** The grid of just these cells. */
  public Grid of(Grid grid) {
    return new Grid(
        grid.projection(), grid.x(left), grid.y(top), grid.dx(), grid.dy(), rows, columns);
  }

  public Field of(Field field) {
    if (rows == field.rows() && columns == field.columns()) {
      return field;
    }
    float[] values = new float[cells()];
    for (int r = 0; r < rows; r++) {
      System.arraycopy(
          field.values(), (top + r) * field.columns() + left, values, r * columns, columns);
    }
    return new Field(rows, columns, values);
  }

  public Lead of(Lead lead) {
    return new Lead(lead.ahead(), of(lead.values()), inflowOf(lead));
  }

  BitSet inflowOf(Lead lead) {
    int width = lead.values().columns();
    if (rows == lead.values().rows() && columns == width) {
      return lead.inflow();
    }
    BitSet inflow = new BitSet(cells());
    for (int i = 0; i < cells(); i++) {
      if (lead.inflow().get((top + i / columns) * width + left + i % columns)) {
        inflow.set(i);
      }
    }
    return inflow;
  }

  /** This with a margin of cells all round, so far as the grid has them. */
  Window grown(int margin, Grid grid) {
    int newTop = Math.max(0, top - margin);
    int newLeft = Math.max(0, left - margin);
    return new Window(
        newTop,
        newLeft,
        Math.min(grid.rows(), top + rows + margin) - newTop,
        Math.min(grid.columns(), left + columns + margin) - newLeft);
  }
}
