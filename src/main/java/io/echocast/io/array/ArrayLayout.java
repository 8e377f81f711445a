package io.echocast.io.array;

import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.io.format.Raster;
import java.io.IOException;
import java.util.Arrays;

/**
 * How a grid's cells lie in a stored array.
 *
 * @param yDimension the array's dimension that runs along the grid's columns, north to south unless
 *     {@code southFirst}
 * @param xDimension the one that runs along its rows, west to east unless {@code eastFirst}
 */
public record ArrayLayout(
    Grid grid, int yDimension, int xDimension, boolean southFirst, boolean eastFirst) {
  /** Reads a block of stored numbers. */
  public interface BlockReader {
    float[] floats(int[] start, int[] count) throws IOException;
  }

  /** The layout of a two-dimensional array that is stored row by row from the north-west. */
  public static ArrayLayout plain(Grid grid) {
    return new ArrayLayout(grid, 0, 1, false, false);
  }

  /** The horizontal plane at {@code index}. The index's entries for x and y are ignored. */
  public Raster plane(BlockReader array, int[] index, Packing packing) {
    return window -> {
      int[] start = index.clone();
      int[] count = new int[index.length];
      Arrays.fill(count, 1);
      start[yDimension] = southFirst ? grid.rows() - window.row() - window.rows() : window.row();
      start[xDimension] =
          eastFirst ? grid.columns() - window.column() - window.columns() : window.column();
      count[yDimension] = window.rows();
      count[xDimension] = window.columns();
      return packing.unpack(northWestFirst(array.floats(start, count), window));
    };
  }

  private float[] northWestFirst(float[] stored, GridWindow window) {
    boolean rowsFirst = yDimension < xDimension;
    if (rowsFirst && !southFirst && !eastFirst) {
      return stored;
    }
    int rows = window.rows();
    int columns = window.columns();
    float[] values = new float[stored.length];
    for (int row = 0; row < rows; row++) {
      int y = southFirst ? rows - 1 - row : row;
      for (int column = 0; column < columns; column++) {
        int x = eastFirst ? columns - 1 - column : column;
        values[row * columns + column] = stored[rowsFirst ? y * columns + x : x * rows + y];
      }
    }
    return values;
  }
}
