package io.echocast.motion;

import io.echocast.grid.Field;

/**
 * A steady, smooth velocity field, in radar cells per time step. It has one node for each block of
 * cells.
 *
 * @param block the side of a block, in radar cells
 * @param down the speed towards higher rows (south)
 * @param right the speed towards higher columns (east)
 */
public record MotionField(int block, Field down, Field right) {
  /** The same velocity everywhere. */
  public static MotionField uniform(float down, float right) {
    return new MotionField(1, Field.filled(1, 1, down), Field.filled(1, 1, right));
  }

  /**
   * The speed in rows per step at a position in radar cells. Outside the grid it is the value at
   * the edge.
   */
  public float downAt(float row, float column) {
    return down.sampleClamped(node(row), node(column));
  }

  /**
   * The speed in columns per step at a position in radar cells. Outside the grid it is the value at
   * the edge.
   */
  public float rightAt(float row, float column) {
    return right.sampleClamped(node(row), node(column));
  }

  private float node(float cell) {
    return (cell + 0.5f) / block - 0.5f;
  }
}
