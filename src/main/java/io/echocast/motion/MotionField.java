package io.echocast.motion;

import io.echocast.grid.Field;

/**
 * A steady, smooth velocity in radar cells a time step, kept at one node a block of cells.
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

  /** Rows a step at a position in radar cells. Beyond the grid the edge's value holds. */
  public float downAt(float row, float column) {
    return down.sampleClamped(node(row), node(column));
  }

  /** Columns a step at a position in radar cells. Beyond the grid the edge's value holds. */
  public float rightAt(float row, float column) {
    return right.sampleClamped(node(row), node(column));
  }

  private float node(float cell) {
    return (cell + 0.5f) / block - 0.5f;
  }
}
