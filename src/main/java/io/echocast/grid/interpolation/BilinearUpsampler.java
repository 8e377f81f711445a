package io.echocast.grid.interpolation;

import io.echocast.grid.Field;

/**
 * Enlarges a field bilinearly, one row at a time. Beyond the centres of its outermost cells, their
 * values are repeated. It is fastest when the rows are read in order.
 */
public final class BilinearUpsampler {
  private final Field coarse;
  private final int factor;
  private final int[] lefts;
  private final float[] across;
  private final float[] coarseRow;
  private final float[] row;
  private float[] upper;
  private float[] lower;
  private int upperRow = Integer.MIN_VALUE;

  /** For {@code count} columns of the enlarged field, from the column {@code first} on. */
  public BilinearUpsampler(Field coarse, int factor, int first, int count) {
    this.coarse = coarse;
    this.factor = factor;
    lefts = new int[count];
    across = new float[count];
    for (int c = 0; c < count; c++) {
      float node = node(first + c, factor, coarse.columns());
      lefts[c] = (int) node;
      across[c] = node - lefts[c];
    }
    coarseRow = new float[coarse.columns() + 1];
    row = new float[count];
    upper = new float[count];
    lower = new float[count];
  }

  /** A row of the enlarged field. The next call overwrites the array. */
  public float[] row(int index) {
    float node = node(index, factor, coarse.rows());
    int top = (int) node;
    if (top != upperRow) {
      if (top == upperRow + 1) {
        float[] free = upper;
        upper = lower;
        lower = free;
      } else {
        widen(top, upper);
      }
      widen(Math.min(top + 1, coarse.rows() - 1), lower);
      upperRow = top;
    }
    mix(upper, lower, node - top, row);
    return row;
  }

  /**
   * Interpolates linearly between two rows. Using one index for all arrays lets the JIT vectorise
   * it.
   */
  public static void mix(float[] from, float[] to, float share, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = from[i] + share * (to[i] - from[i]);
    }
  }

  private void widen(int coarseIndex, float[] out) {
    float[] values = coarseRow;
    System.arraycopy(coarse.values(), coarseIndex * coarse.columns(), values, 0, coarse.columns());
    for (int c = 0; c < out.length; c++) {
      out[c] = values[lefts[c]] + across[c] * (values[lefts[c] + 1] - values[lefts[c]]);
    }
  }

  /**
   * A fine cell's position among {@code nodes} coarse cells, clamped to their outermost centres.
   */
  public static float node(int cell, int factor, int nodes) {
    float node = (cell + 0.5f) / factor - 0.5f;
    return node < 0 ? 0 : node > nodes - 1 ? nodes - 1 : node;
  }
}
