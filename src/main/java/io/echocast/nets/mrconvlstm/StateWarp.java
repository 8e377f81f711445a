package io.echocast.nets.mrconvlstm;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.Smoothing;
import java.util.List;

/**
 * The positions at which a generator's level samples the encoder's state. This is the same bilinear
 * sampling as in training, written as a weighted sum of four rows of a lookup table, which runs
 * many times faster.
 *
 * @param x from -1 at the encoder's left edge to 1 at its right; {@code y} likewise from the top
 * @param known a factor on the sampled state, which is 0 where the echo is unknown
 */
record StateWarp(
    int rows, int columns, int stateRows, int stateColumns, float[] x, float[] y, float[] known) {
  /** The number of cells that one bilinear sample reads. */
  static final int TAPS = 4;

  /** The warp for the finest level, given the size of the encoder's patch in radar cells. */
  static StateWarp of(Generator.Input input, int encodedRows, int encodedColumns) {
    return new StateWarp(
        input.rows() / 4,
        input.columns() / 4,
        encodedRows / 4,
        encodedColumns / 4,
        input.places().get(0),
        input.places().get(1),
        input.features().get(1));
  }

  /** The warp for the next coarser level. */
  StateWarp halved() {
    return new StateWarp(
        rows / 2, columns / 2, stateRows / 2, stateColumns / 2, means(x), means(y), means(known));
  }

  /**
   * For each cell, the indices of its four table rows (as floats, which hold them exactly), and
   * then their weights.
   */
  List<float[]> taps() {
    float[] cells = new float[TAPS * x.length];
    float[] weights = new float[TAPS * x.length];
    for (int i = 0; i < x.length; i++) {
      float row = position(y[i], stateRows);
      float column = position(x[i], stateColumns);
      int top = (int) row;
      int left = (int) column;
      int below = top + 1 < stateRows ? stateColumns : 0;
      int beside = left + 1 < stateColumns ? 1 : 0;
      int at = top * stateColumns + left;
      cells[TAPS * i] = at;
      cells[TAPS * i + 1] = at + beside;
      cells[TAPS * i + 2] = at + below;
      cells[TAPS * i + 3] = at + below + beside;
      float lower = known[i] * (row - top);
      float upper = known[i] - lower;
      float across = column - left;
      weights[TAPS * i] = upper - upper * across;
      weights[TAPS * i + 1] = upper * across;
      weights[TAPS * i + 2] = lower - lower * across;
      weights[TAPS * i + 3] = lower * across;
    }
    return List.of(cells, weights);
  }

  private static float position(float place, int size) {
    float cell = ((place + 1) * size - 1) / 2;
    return cell < 0 ? 0 : cell > size - 1 ? size - 1 : cell;
  }

  private float[] means(float[] plane) {
    return Smoothing.halve(new Field(rows, columns, plane)).values();
  }
}
