package io.echocast.motion;

import io.echocast.grid.input.RadarSequence;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the air comes from at each lead, along curved trajectories. Its velocity has two parts. The
 * large-scale flow belongs to the place, so air that circles a typhoon goes on circling. What a
 * storm's own motion adds to that flow belongs to the storm, and travels with it.
 */
public final class CurvedDisplacements {
  /** The weight of the systems' motion at late leads, when the cells of now have died. */
  private static final float SYSTEM_SHARE = 0.4f;

  private CurvedDisplacements() {}

  /** For each lead from 1, the air's last step and its whole way, at the place where it arrives. */
  private record Paths(List<MotionField> steps, List<MotionField> ways) {}

  /** For each lead from 1, the whole way that the air has come, at the place where it arrives. */
  public static List<MotionField> of(MotionEstimates motion) {
    return trace(motion).ways();
  }

  /** For each lead from 1, the way back from where the air arrives, at the place that it leaves. */
  static List<MotionField> inverse(MotionEstimates motion) {
    List<MotionField> ways = new ArrayList<>();
    MotionField back = motion.cells().plus(-1, motion.cells());
    for (MotionField step : trace(motion).steps()) {
      // A step is given at its end, which is found by iteration.
      MotionField before = back;
      for (int round = 0; round < 3; round++) {
        back = before.plus(-1, step.upstream(back));
      }
      ways.add(back);
    }
    return ways;
  }

  private static Paths trace(MotionEstimates motion) {
    MotionField own = motion.cells().plus(-1, motion.largeScale());
    MotionField towardsSystems = motion.systems().plus(-1, motion.cells());
    MotionField step = motion.cells();
    List<MotionField> steps = new ArrayList<>(List.of(step));
    List<MotionField> ways = new ArrayList<>(List.of(step));
    for (int lead = 2; lead <= RadarSequence.LEADS; lead++) {
      MotionField way = ways.get(lead - 2);
      float share = SYSTEM_SHARE * 1.5f * lead / (lead + 10);
      MotionField carried = own.plus(share, towardsSystems).upstream(way.upstream(step));
      step = motion.largeScale().plus(1, carried);
      steps.add(step);
      ways.add(way.followedBy(step));
    }
    return new Paths(steps, ways);
  }
}
