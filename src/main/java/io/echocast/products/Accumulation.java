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
import java.util.stream.IntStream;

/** Rain depth in mm on a window of an outlook, integrated along the motion. */
public final class Accumulation {
  /** Rain is not made up across a longer gap between observed frames, in steps. */
  private static final float LONGEST_GAP = 3.5f;

  private final Nowcast nowcast;
  private final ZrRelation zr;
  private final GridWindow window;

  /**
   * The rain already fallen.
   *
   * @param duration how much of the past hour the frames span, without their long gaps
   * @param mm NaN where any of those frames has no data
   */
  record Observed(Duration duration, Field mm) {}

  public Accumulation(Nowcast nowcast, ZrRelation zr, GridWindow window) {
    this.nowcast = nowcast;
    this.zr = zr;
    this.window = window;
  }

  /**
   * The depth from the reference time to each of the first {@code count} leads. A cell counts as
   * inflow from the first lead at which it is.
   */
  public List<Lead> toLeads(int count) {
    List<Lead> totals = new ArrayList<>();
    Field total = Field.filled(window.rows(), window.columns(), 0);
    BitSet inflow = new BitSet();
    List<FrameInterpolation> interpolations = forecastInterpolations(count);
    for (int k = 0; k < count; k++) {
      Lead lead = nowcast.leads().get(k);
      total = plus(total, interpolations.get(k), 1);
      inflow.or(window.cut(lead.inflow(), nowcast.grid().columns()));
      totals.add(new Lead(lead.ahead(), total, (BitSet) inflow.clone()));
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
        GridWindow area = reach(steps);
        FrameInterpolation interpolation =
            new FrameInterpolation(
                area,
                rates(area, before.dbz()),
                rates(area, after.dbz()),
                nowcast.motion(),
                steps,
                gap);
        total = plus(total, interpolation, (float) inside.toMillis() / gap.toMillis());
        spanned = spanned.plus(inside);
      }
    }
    return new Observed(
        spanned,
        spanned.isZero() ? Field.filled(window.rows(), window.columns(), Float.NaN) : total);
  }

  /** From the latest frame to the first lead, and so on. */
  List<FrameInterpolation> forecastInterpolations(int count) {
    GridWindow area = reach(1);
    List<FrameInterpolation> interpolations = new ArrayList<>();
    Field before = rates(area, nowcast.latest().dbz());
    for (Lead lead : nowcast.leads().subList(0, count)) {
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

  /** The cells whose rain can cross the window in that many steps. */
  private GridWindow reach(float steps) {
    float fastest = 0;
    for (Field component : List.of(nowcast.motion().down(), nowcast.motion().right())) {
      for (float speed : component.values()) {
        fastest = Math.max(fastest, Math.abs(speed));
      }
    }
    int margin = (int) Math.ceil(fastest * steps) + 1;
    return window.grown(margin, margin, nowcast.grid());
  }

  private Field plus(Field total, FrameInterpolation interpolation, float share) {
    float[] sum = total.values().clone();
    IntStream rows = IntStream.range(0, window.rows());
    (window.cells() > 10_000 ? rows.parallel() : rows)
        .forEach(
            r -> {
              for (int c = 0; c < window.columns(); c++) {
                sum[r * window.columns() + c] +=
                    share * interpolation.depth(window.row() + r, window.column() + c);
              }
            });
    return new Field(window.rows(), window.columns(), sum);
  }
}
