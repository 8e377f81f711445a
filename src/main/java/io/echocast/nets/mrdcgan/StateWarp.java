package io.echocast.nets.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.Smoothing;
import java.util.List;

/**
 * Where each cell of a generator's level finds the encoder's state. It is the bilinear sampling of
 * training, spelled out as a weighted sum of four rows of a table, which runs many times faster.
 *
 * @param x from -1 at the encoder's left edge to 1 at its right; {@code y} likewise from the top
 * @param known the share of the state that counts
 */
record StateWarp(
    int rows, int columns, int stateRows, int stateColumns, float[] x, float[] y, float[] known) {
  /** The cells that a sample draws on. */
  static final int TAPS = 4;

  /** The finest level's, given the size of the encoder's patch in radar cells. */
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

  /** The next coarser level's. */
  StateWarp halved() {
    return new StateWarp(
        rows / 2, columns / 2, stateRows / 2, stateColumns / 2, means(x), means(y), means(known));
  }

  /** Each cell's four rows of the table, which a float holds exactly, and then their weights. */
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
