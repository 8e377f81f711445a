package io.echocast.motion;

/**
 * A rectangle of cells laid over a radar grid: a tile of it, or for training a crop that is also
 * flipped, turned and scaled.
 *
 * @param top the grid row under the patch's first cell
 * @param left the grid column under it
 * @param down one patch row, in grid cells
 * @param right one patch column, in grid cells; at right angles to {@code down}, and as long
 */
public record Patch(float top, float left, Offset down, Offset right, int rows, int columns) {
  /** A displacement on the grid, in cells. */
  public record Offset(float rows, float columns) {}

  /** A plain tile, which may reach past the grid. */
  public static Patch tile(int top, int left, int rows, int columns) {
    return new Patch(top, left, new Offset(1, 0), new Offset(0, 1), rows, columns);
  }

  /** The grid row under a position in the patch. */
  public float gridRow(float row, float column) {
    return top + row * down.rows + column * right.rows;
  }

  /** The grid column under a position in the patch. */
  public float gridColumn(float row, float column) {
    return left + row * down.columns + column * right.columns;
  }

  /** A displacement on the grid, converted to patch rows. */
  public float rowsOf(float gridRows, float gridColumns) {
    return (gridRows * down.rows + gridColumns * down.columns) / squaredScale();
  }

  /** A displacement on the grid, converted to patch columns. */
  public float columnsOf(float gridRows, float gridColumns) {
    return (gridRows * right.rows + gridColumns * right.columns) / squaredScale();
  }

  /** The width of one patch cell, in grid cells. */
  public float scale() {
    return (float) Math.sqrt(squaredScale());
  }

  /** The same patch, moved by grid cells. */
  public Patch moved(float gridRows, float gridColumns) {
    return new Patch(top + gridRows, left + gridColumns, down, right, rows, columns);
  }

  private float squaredScale() {
    return down.rows * down.rows + down.columns * down.columns;
  }
}
