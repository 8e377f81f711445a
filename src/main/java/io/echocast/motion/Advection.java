package io.echocast.motion;

import io.echocast.grid.Field;

/** Moves a whole field along a motion. */
public final class Advection {
  private Advection() {}

  /**
   * The field {@code steps} time steps later, or earlier if negative. It is no data where the air
   * comes from outside the field's coverage.
   */
  public static Field advect(Field field, MotionField motion, float steps) {
    return Trajectories.start(Patch.tile(0, 0, field.rows(), field.columns()), motion)
        .back(steps)
        .carry(field);
  }
}
