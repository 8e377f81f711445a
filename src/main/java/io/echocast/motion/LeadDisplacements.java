package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.input.RadarSequence;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the air comes from at each lead, if it keeps the velocity that it has now. A motion that is
 * measured on a storm belongs to that storm, not to the place: on real events this forecasts better
 * than trajectories through a steady field, which hand a storm the guesses made for dry air ahead.
 */
public final class LeadDisplacements {
  /** The share of the systems' motion from the tenth lead on, when the cells of now have died. */
  private static final float SYSTEM_SHARE = 0.4f;

  /** For each lead from 0, the whole way that the air has come, at the place where it arrives. */
  private final List<MotionField> ways = new ArrayList<>();

  private final LucasKanade.Flow flow;

  /** Follows one motion. */
  public LeadDisplacements(MotionField motion) {
    this(new LucasKanade.Flow(motion, motion));
  }

  /** Follows the cells at first, and more and more the systems. */
  public LeadDisplacements(LucasKanade.Flow flow) {
    this.flow = flow;
    MotionField cells = flow.cells();
    Field none = Field.filled(cells.down().rows(), cells.down().columns(), 0);
    ways.add(new MotionField(cells.block(), none, none));
    for (int lead = 1; lead <= RadarSequence.LEADS; lead++) {
      ways.add(next(ways.get(lead - 1), velocity(lead), lead));
    }
  }

  /** The departure points of the air that is over a patch at a lead. */
  public Trajectories to(Patch patch, int lead) {
    return Trajectories.straight(patch, ways.get(lead), 1);
  }

  /** The same for the patch of other trajectories, which is quicker when it is done often. */
  public Trajectories to(Trajectories over, int lead) {
    return over.straight(ways.get(lead), 1);
  }

  /** The whole way in cells that the air has come by a lead, at the place where it arrives. */
  public MotionField way(int lead) {
    return ways.get(lead);
  }

  /** The mean velocity up to a lead, at the place where the air is now. */
  public MotionField velocity(int lead) {
    float share = SYSTEM_SHARE * Math.min(1, 2f * lead / (lead + 10));
    return new MotionField(
        flow.cells().block(),
        mix(flow.cells().down(), flow.systems().down(), share),
        mix(flow.cells().right(), flow.systems().right(), share));
  }

  /**
   * One step further back, then a damped step towards the origin whose own velocity leads here.
   * Where paths cross there are several such origins, and the damping keeps to the nearest.
   */
  private static MotionField next(MotionField way, MotionField velocity, int lead) {
    int rows = way.down().rows();
    int columns = way.down().columns();
    float[] down = new float[rows * columns];
    float[] right = new float[rows * columns];
    float damping = 0.5f / (1 + lead / 30f);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        float row = (r + 0.5f) * way.block() - 0.5f;
        float column = (c + 0.5f) * way.block() - 0.5f;
        float south = way.down().at(r, c);
        float east = way.right().at(r, c);
        float furtherSouth = south + velocity.downAt(row - south, column - east);
        float furtherEast = east + velocity.rightAt(row - south, column - east);
        down[r * columns + c] =
            furtherSouth
                + damping
                    * (lead * velocity.downAt(row - furtherSouth, column - furtherEast)
                        - furtherSouth);
        right[r * columns + c] =
            furtherEast
                + damping
                    * (lead * velocity.rightAt(row - furtherSouth, column - furtherEast)
                        - furtherEast);
      }
    }
    return new MotionField(
        way.block(), new Field(rows, columns, down), new Field(rows, columns, right));
  }

  private static Field mix(Field from, Field to, float share) {
    float[] values = from.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] += share * (to.values()[i] - values[i]);
    }
    return new Field(from.rows(), from.columns(), values);
  }
}
