package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.nets.Model;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Runs a baseline network that maps past frames directly to future ones, tile by tile. Such a
 * network estimates no motion, so the motion and the inflow are those of {@link Extrapolation}.
 */
public final class SequenceNowcaster extends NetworkNowcaster {
  /** A wide network gets smaller tiles, to need about as much memory as a narrow one. */
  public SequenceNowcaster(Model model) {
    this(model, Collections.max(model.info().architecture().widths()) <= 32 ? 768 : 256);
  }

  SequenceNowcaster(Model model, int largestTile) {
    super(model, largestTile);
  }

  @Override
  public Nowcast forecast(NowcastInput input, RequestClock clock, IntPredicate wanted) {
    RadarSequence radar = input.radar();
    Field latest = radar.latest().dbz();
    // These leads already mark no data and inflow. The network overwrites every covered cell.
    Nowcast moved = new Extrapolation().forecast(NowcastInput.of(radar), clock, lead -> true);
    for (Tile tile : Tile.cover(latest.rows(), latest.columns(), largestTile)) {
      Tile.Box box = tile.padded();
      List<float[]> past = radar.fields().stream().map(frame -> cut(frame, box)).toList();
      float[] future =
          clock.time(
              RequestStage.GENERATORS, () -> model.continued(past, box.rows(), box.columns()));
      clock.run(RequestStage.CALIBRATION, () -> copyCore(tile, future, moved.leads()));
    }
    return Nowcast.of(
        this,
        input,
        moved.leads(),
        moved.motion(),
        NwpUseMessages.of(
            input.background(), variable -> "not used: " + method() + " takes radar alone"),
        new ModelWarnings(info).about(radar));
  }

  private static float[] cut(Field dbz, Tile.Box box) {
    float[] echo = new float[box.rows() * box.columns()];
    for (int r = box.top(); r < Math.min(box.bottom(), dbz.rows()); r++) {
      for (int c = box.left(); c < Math.min(box.right(), dbz.columns()); c++) {
        echo[(r - box.top()) * box.columns() + c - box.left()] = dbz.at(r, c) / Frame.MAX_DBZ;
      }
    }
    return Field.zeroed(echo);
  }

  private static void copyCore(Tile tile, float[] future, List<Lead> leads) {
    Tile.Box core = tile.core();
    Tile.Box box = tile.padded();
    for (int lead = 0; lead < leads.size(); lead++) {
      Field field = leads.get(lead).values();
      int start = lead * (future.length / leads.size());
      for (int r = core.top(); r < core.bottom(); r++) {
        for (int c = core.left(); c < core.right(); c++) {
          float dbz =
              NetworkOutput.dbz(future[start + (r - box.top()) * box.columns() + c - box.left()]);
          if (!Float.isNaN(field.at(r, c))) {
            field.values()[r * field.columns() + c] = NetworkOutput.clipped(dbz, Frame.MAX_DBZ);
          }
        }
      }
    }
  }
}
