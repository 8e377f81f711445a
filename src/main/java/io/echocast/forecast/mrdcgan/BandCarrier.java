package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.motion.MotionField;

/**
 * Reads bands of one size at the places that the air comes from, a row at a time, for one thread.
 * The result has the bands' own resolution. A place beyond the grid moves to its edge.
 */
final class BandCarrier {
  private final int width;
  private final float lastRow;
  private final float lastColumn;
  private final float shrink;
  private final int first;
  private final BilinearUpsampler downs;
  private final BilinearUpsampler rights;
  private final int[] corners;
  private final float[] below;
  private final float[] across;

  /**
   * For {@code count} of the bands' columns from {@code first} on.
   *
   * @param scale the side of a band's cells, in radar cells
   */
  BandCarrier(MotionField way, Field like, int scale, int first, int count) {
    width = like.columns();
    lastRow = Math.nextDown(like.rows() - 1f);
    lastColumn = Math.nextDown(width - 1f);
    shrink = 1f / scale;
    this.first = first;
    downs = new BilinearUpsampler(way.down(), way.block() / scale, first, count);
    rights = new BilinearUpsampler(way.right(), way.block() / scale, first, count);
    corners = new int[count];
    below = new float[count];
    across = new float[count];
  }

  void moveTo(int row) {
    float[] down = downs.row(row);
    float[] right = rights.row(row);
    float column = first;
    for (int c = 0; c < corners.length; c++, column++) {
      float y = row - down[c] * shrink;
      float x = column - right[c] * shrink;
      y = y < 0 ? 0 : y > lastRow ? lastRow : y;
      x = x < 0 ? 0 : x > lastColumn ? lastColumn : x;
      int top = (int) y;
      int left = (int) x;
      corners[c] = top * width + left;
      below[c] = y - top;
      across[c] = x - left;
    }
  }

  /** Fills {@code out} with the present row of a band. */
  void carry(Field band, float[] out) {
    float[] values = band.values();
    for (int c = 0; c < corners.length; c++) {
      int at = corners[c];
      float upper = values[at] + across[c] * (values[at + 1] - values[at]);
      float lower = values[at + width] + across[c] * (values[at + width + 1] - values[at + width]);
      out[c] = upper + below[c] * (lower - upper);
    }
  }
}
