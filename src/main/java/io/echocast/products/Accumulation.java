package io.echocast.products;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.grid.ZrRelation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The depth of rain in mm on a window of a nowcast, integrated along the motion. */
public final class Accumulation {
  /** The longest gap between two observed frames that is interpolated, in steps. */
  private static final float LONGEST_GAP = 3.5f;

  private final Nowcast nowcast;
  private final ZrRelation zr;
  private final GridWindow window;

  /**
   * The rain already fallen.
   *
   * @param duration how much of the past hour the frames span, not counting long gaps
   * @param mm NaN where any of those frames has no data
   */
  record Observed(Duration duration, Field mm) {}

  public Accumulation(Nowcast nowcast, ZrRelation zr, GridWindow window) {
    this.nowcast = nowcast;
    this.zr = zr;
    this.window = window;
  }

  /**
   * The depth from the reference time to each lead. A cell counts as inflow from the first lead at
   * which it is inflow.
   */
  List<Lead> toLeads() {
    GridWindow source = source(nowcast, window, 1);
    RunningRain rain = new RunningRain(nowcast, zr, source, window);
    List<Lead> totals = new ArrayList<>();
    BitSet inflow = new BitSet();
    for (Lead lead : nowcast.leads()) {
      inflow.or(window.cut(lead.inflow(), nowcast.grid().columns()));
      totals.add(
          new Lead(lead.ahead(), rain.add(source.cut(lead.values())), (BitSet) inflow.clone()));
    }
    return totals;
  }

  Observed pastHour() {
    Instant from = nowcast.referenceTime().minus(Nowcast.PAST);
    Field total = Field.filled(window.rows(), window.columns(), 0);
    Duration spanned = Duration.ZERO;
    for (int k = 1; k < nowcast.observed().size(); k++) {
      Frame before = nowcast.observed().get(k - 1);
      Frame after = nowcast.observed().get(k);
      Duration gap = Duration.between(before.time(), after.time());
      float steps = (float) gap.toMillis() / nowcast.step().toMillis();
      if (after.time().isAfter(from) && steps <= LONGEST_GAP) {
        Duration inside = before.time().isBefore(from) ? Duration.between(from, after.time()) : gap;
        GridWindow area = source(nowcast, window, steps);
        FrameInterpolation interpolation =
            new FrameInterpolation(
                area,
                rates(area, before.dbz()),
                rates(area, after.dbz()),
                nowcast.motion(),
                steps,
                gap);
        total = interpolation.addTo(total, window, (float) inside.toMillis() / gap.toMillis());
        spanned = spanned.plus(inside);
      }
    }
    return new Observed(
        spanned,
        spanned.isZero() ? Field.filled(window.rows(), window.columns(), Float.NaN) : total);
  }

  /** One for each step: from the latest frame to the first lead, and so on. */
  List<FrameInterpolation> forecastInterpolations() {
    GridWindow area = source(nowcast, window, 1);
    List<FrameInterpolation> interpolations = new ArrayList<>();
    Field before = rates(area, nowcast.latest().dbz());
    for (Lead lead : nowcast.leads()) {
      Field after = rates(area, lead.values());
      interpolations.add(
          new FrameInterpolation(area, before, after, nowcast.motion(), 1, nowcast.step()));
      before = after;
    }
    return interpolations;
  }

  private Field rates(GridWindow area, Field dbz) {
    return zr.mmPerHour(area.cut(dbz));
  }

  /** The window and the cells around it whose echo can cross it within that many steps. */
  public static GridWindow source(Nowcast nowcast, GridWindow window, float steps) {
    float fastest = 0;
    for (Field component : List.of(nowcast.motion().down(), nowcast.motion().right())) {
      for (float speed : component.values()) {
        fastest = Math.max(fastest, Math.abs(speed));
      }
    }
    int margin = (int) Math.ceil(fastest * steps) + 1;
    return window.grown(margin, margin, nowcast.grid());
  }
}
