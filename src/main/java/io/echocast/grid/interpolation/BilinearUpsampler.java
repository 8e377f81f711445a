package io.echocast.grid.interpolation;

import io.echocast.grid.Field;

/**
 * Enlarges a field bilinearly, one row at a time. Beyond the centres of its outermost cells, their
 * values are repeated. It is fastest when the rows are read in order.
 */
public final class BilinearUpsampler {
  private final Field coarse;
  private final int factor;

  /** The coarse column to the left of the first cell, which may lie beyond the field. */
  private final int firstNode;

  /** The cells between that column and the first cell. */
  private final int skipped;

  /** The share of the right-hand node, for each cell between two nodes. */
  private final float[] across;

  private final float[] nodes;
  private final float[] widened;
  private final float[] row;
  private float[] upper;
  private float[] lower;
  private int upperRow = Integer.MIN_VALUE;

  /** For {@code count} columns of the enlarged field, from the column {@code first} on. */
  public BilinearUpsampler(Field coarse, int factor, int first, int count) {
    this.coarse = coarse;
    this.factor = factor;
    firstNode = Math.floorDiv(first - factor / 2, factor);
    skipped = Math.floorMod(first - factor / 2, factor);
    across = new float[factor];
    for (int c = 0; c < factor; c++) {
      across[c] = (c + (factor % 2 == 0 ? 0.5f : 0)) / factor;
    }
    nodes = new float[(skipped + count + factor - 1) / factor + 1];
    widened = new float[(nodes.length - 1) * factor];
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
    float[] values = coarse.values();
    int start = coarseIndex * coarse.columns();
    int last = coarse.columns() - 1;
    for (int k = 0; k < nodes.length; k++) {
      nodes[k] = values[start + Math.max(0, Math.min(last, firstNode + k))];
    }
    // With a constant factor the JIT unrolls the inner loop.
    switch (factor) {
      case 2 -> fillBetweenNodes(2);
      case 4 -> fillBetweenNodes(4);
      case 8 -> fillBetweenNodes(8);
      default -> fillBetweenNodes(factor);
    }
    System.arraycopy(widened, skipped, out, 0, out.length);
  }

  private void fillBetweenNodes(int cells) {
    for (int k = 0; k < nodes.length - 1; k++) {
      float left = nodes[k];
      float rise = nodes[k + 1] - left;
      for (int c = 0; c < cells; c++) {
        widened[k * cells + c] = left + across[c] * rise;
      }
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
