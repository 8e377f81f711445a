package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.motion.MotionField;
import java.util.Arrays;

/**
 * Reads bands of one size at the places that the air comes from, a row at a time, for one thread.
 * The result has the bands' own resolution. A place beyond the grid moves to its edge.
 */
final class BandCarrier {
  /** A float of this size has no fraction, so adding it rounds, in a way that can be vectorised. */
  private static final float ROUNDING = 3 << 22;

  private final int width;
  private final float lastRow;
  private final float lastColumn;
  private final float shrink;
  private final BilinearUpsampler downs;
  private final BilinearUpsampler rights;
  private final float[] columns;
  private final float[] rows;
  private final float[] tops;
  private final float[] lefts;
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
    downs = new BilinearUpsampler(way.down(), way.block() / scale, first, count);
    rights = new BilinearUpsampler(way.right(), way.block() / scale, first, count);
    columns = RowSums.counting(first, count);
    rows = new float[count];
    tops = new float[count];
    lefts = new float[count];
    corners = new int[count];
    below = new float[count];
    across = new float[count];
  }

  void moveTo(int row) {
    Arrays.fill(rows, row);
    depart(rows, downs.row(row), shrink, lastRow, below);
    depart(columns, rights.row(row), shrink, lastColumn, across);
    split(below, tops);
    split(across, lefts);
    for (int c = 0; c < corners.length; c++) {
      corners[c] = ((int) tops[c]) * width + (int) lefts[c];
    }
  }

  private static void depart(float[] places, float[] way, float shrink, float last, float[] out) {
    for (int c = 0; c < out.length; c++) {
      out[c] = Math.min(last, Math.max(0, places[c] - way[c] * shrink));
    }
  }

  /** Leaves a fraction from 0 to 1 of each place, and puts the rest into {@code wholes}. */
  private static void split(float[] places, float[] wholes) {
    for (int c = 0; c < places.length; c++) {
      float whole = places[c] - 0.5f + ROUNDING - ROUNDING;
      wholes[c] = whole;
      places[c] -= whole;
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
