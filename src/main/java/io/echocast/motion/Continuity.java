package io.echocast.motion;

import io.echocast.grid.Field;

/**
 * The continuity correction of Li, Schmid and Joss (1995): the motion nearest to a measured one, by
 * least squares, that has no divergence. Echo that follows it neither piles up nor tears.
 */
public final class Continuity {
  /** The divergence at which iteration stops, in cells per time step between neighbouring nodes. */
  private static final float TOLERANCE = 1e-4f;

  private Continuity() {}

  /**
   * Repeatedly adjusts the four corner nodes of each grid square so that the square has no net
   * outflow. This is successive over-relaxation of the Poisson equation for the Lagrange
   * multiplier. The multiplier is zero outside the grid, so air may cross the edge freely.
   */
  public static MotionField correct(MotionField motion) {
    int rows = motion.down().rows();
    int columns = motion.down().columns();
    float[] down = motion.down().values().clone();
    float[] right = motion.right().values().clone();
    int size = Math.max(2, Math.min(rows, columns));
    float relaxation = (float) (2 / (1 + Math.sin(Math.PI / size)));
    float worst = Float.MAX_VALUE;
    for (int sweep = 0; sweep < 20 * size && worst > TOLERANCE; sweep++) {
      worst = 0;
      for (int r = 0; r < rows - 1; r++) {
        for (int north = r * columns; north < (r + 1) * columns - 1; north++) {
          int south = north + columns;
          float outflow =
              (right[north + 1] + right[south + 1] - right[north] - right[south])
                  + (down[south] + down[south + 1] - down[north] - down[north + 1]);
          worst = Math.max(worst, Math.abs(outflow) / 2);
          float share = relaxation * outflow / 8;
          right[north] += share;
          right[south] += share;
          right[north + 1] -= share;
          right[south + 1] -= share;
          down[north] += share;
          down[north + 1] += share;
          down[south] -= share;
          down[south + 1] -= share;
        }
      }
    }
    return new MotionField(
        motion.block(), new Field(rows, columns, down), new Field(rows, columns, right));
  }
}
