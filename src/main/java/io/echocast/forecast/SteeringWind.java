package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpVariable;
import io.echocast.grid.input.RadarSequence;
import io.echocast.grid.interpolation.Smoothing;
import io.echocast.motion.LucasKanade;
import io.echocast.motion.MotionEstimates;
import io.echocast.motion.MotionField;
import java.util.List;

/** The NWP wind as a motion of radar echo. */
public final class SteeringWind {
  private SteeringWind() {}

  static boolean isIn(NwpBackground background) {
    return background.has(NwpVariable.U, 0) && background.has(NwpVariable.V, 0);
  }

  /** The echo's motion, with the wind as its prior if there is one. */
  public static MotionEstimates track(NowcastInput input, List<Field> halvedFrames) {
    return MotionEstimates.of(halvedFrames, prior(input));
  }

  /** What the echo's motion is where there is nothing to track: the wind, if there is one. */
  public static MotionField prior(NowcastInput input) {
    return isIn(input.background()) ? of(input) : MotionField.uniform(0, 0);
  }

  /** The latest wind in cells a step, smoothed; it fades to calm beyond the model's domain. */
  private static MotionField of(NowcastInput input) {
    Grid blocks = input.radar().grid().coarsened(LucasKanade.BLOCK);
    int latest = input.radar().frames().size() - 1;
    Field right =
        Smoothing.localMean(input.background().regrid(NwpVariable.U, 0, latest, blocks), 1);
    Field down =
        Smoothing.localMean(input.background().regrid(NwpVariable.V, 0, latest, blocks), 1);
    return inCells(input.radar(), LucasKanade.BLOCK, right, down);
  }

  /** A wind in m/s, on blocks of the radar's cells, as a motion. It changes the two fields. */
  public static MotionField inCells(RadarSequence radar, int block, Field right, Field down) {
    Grid blocks = radar.grid().coarsened(block);
    double reach = radar.step().toSeconds() * (double) block;
    double middle = (blocks.columns() - 1) / 2.0;
    for (int r = 0; r < blocks.rows(); r++) {
      float across = (float) (reach / blocks.cellWidth(r, middle));
      float up = (float) (reach / blocks.cellHeight(r, middle));
      for (int i = r * blocks.columns(); i < (r + 1) * blocks.columns(); i++) {
        right.values()[i] *= Float.isFinite(across) ? across : 0;
        down.values()[i] *= Float.isFinite(up) ? -up : 0;
      }
    }
    return new MotionField(block, down, right);
  }
}
