package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.input.RadarSequence;
import java.util.ArrayList;
import java.util.List;

/**
 * The displacement of the air at each lead, assuming that each parcel keeps its present velocity. A
 * storm thus keeps the motion that was measured on it. On real events this forecasts better than
 * trajectories through a steady field, where a storm would take on the poorly known motion of the
 * dry area ahead of it.
 */
public final class LeadDisplacements {
  /**
   * The weight of the rain systems' motion from the tenth lead on, by when the present cells have
   * died. The rest is the cells' motion.
   */
  private static final float SYSTEM_SHARE = 0.4f;

  /** For each lead from 0, the total displacement of the air, indexed by its arrival point. */
  private final List<MotionField> ways = new ArrayList<>();

  private final LucasKanade.Flow flow;

  /** Follows one motion. */
  public LeadDisplacements(MotionField motion) {
    this(new LucasKanade.Flow(motion, motion));
  }

  /**
   * Follows the cells' motion at first, and gives the systems' motion more weight at later leads.
   */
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

  /**
   * Like {@link #to(Patch, int)} for the patch of {@code over}, whose sampling positions are reused
   * to save time.
   */
  public Trajectories to(Trajectories over, int lead) {
    return over.straight(ways.get(lead), 1);
  }

  /** The total displacement at a lead, in cells, indexed by the arrival point. */
  public MotionField way(int lead) {
    return ways.get(lead);
  }

  /** The mean velocity up to a lead, indexed by the air's present position. */
  public MotionField velocity(int lead) {
    float share = SYSTEM_SHARE * Math.min(1, 2f * lead / (lead + 10));
    return new MotionField(
        flow.cells().block(),
        mix(flow.cells().down(), flow.systems().down(), share),
        mix(flow.cells().right(), flow.systems().right(), share));
  }

  /**
   * The displacement at the next lead. It traces one step further back, and then makes one damped
   * fixed-point iteration towards the departure point whose own velocity leads to this arrival
   * point. Where paths cross there are several such points, and the damping selects the nearest.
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
