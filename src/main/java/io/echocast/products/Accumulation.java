package io.echocast.products;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Lead;
import io.echocast.grid.Window;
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

  private final Outlook outlook;
  private final ZrRelation zr;
  private final Window window;

  /**
   * The rain already fallen.
   *
   * @param duration how much of the past hour the frames span, without their long gaps
   * @param mm NaN where any of those frames has no data
   */
  record Observed(Duration duration, Field mm) {}

  public Accumulation(Outlook outlook, ZrRelation zr, Window window) {
    this.outlook = outlook;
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
    List<Passage> passages = forecastPassages(count);
    for (int k = 0; k < count; k++) {
      Lead lead = outlook.leads().get(k);
      total = plus(total, passages.get(k), 1);
      inflow.or(window.cut(lead.inflow(), outlook.grid().columns()));
      totals.add(new Lead(lead.ahead(), total, (BitSet) inflow.clone()));
    }
    return totals;
  }

  Observed pastHour() {
    Instant from = outlook.referenceTime().minus(Outlook.PAST);
    Field total = Field.filled(window.rows(), window.columns(), 0);
    Duration spanned = Duration.ZERO;
    for (int k = 1; k < outlook.observed().size(); k++) {
      Frame before = outlook.observed().get(k - 1);
      Frame after = outlook.observed().get(k);
      Duration gap = Duration.between(before.time(), after.time());
      float steps = (float) gap.toMillis() / outlook.step().toMillis();
      if (after.time().isAfter(from) && steps <= LONGEST_GAP) {
        Duration inside = before.time().isBefore(from) ? Duration.between(from, after.time()) : gap;
        Window area = reach(steps);
        Passage passage =
            new Passage(
                area,
                rates(area, before.dbz()),
                rates(area, after.dbz()),
                outlook.motion(),
                steps,
                gap);
        total = plus(total, passage, (float) inside.toMillis() / gap.toMillis());
        spanned = spanned.plus(inside);
      }
    }
    return new Observed(
        spanned,
        spanned.isZero() ? Field.filled(window.rows(), window.columns(), Float.NaN) : total);
  }

  /** From the latest frame to the first lead, and so on. */
  List<Passage> forecastPassages(int count) {
    Window area = reach(1);
    List<Passage> passages = new ArrayList<>();
    Field before = rates(area, outlook.latest().dbz());
    for (Lead lead : outlook.leads().subList(0, count)) {
      Field after = rates(area, lead.values());
      passages.add(new Passage(area, before, after, outlook.motion(), 1, outlook.step()));
      before = after;
    }
    return passages;
  }

  private Field rates(Window area, Field dbz) {
    return zr.mmPerHour(area.cut(dbz));
  }

  /** The cells whose rain can cross the window in that many steps. */
  private Window reach(float steps) {
    float fastest = 0;
    for (Field component : List.of(outlook.motion().down(), outlook.motion().right())) {
      for (float speed : component.values()) {
        fastest = Math.max(fastest, Math.abs(speed));
      }
    }
    int margin = (int) Math.ceil(fastest * steps) + 1;
    return window.grown(margin, margin, outlook.grid());
  }

  private Field plus(Field total, Passage passage, float share) {
    float[] sum = total.values().clone();
    IntStream rows = IntStream.range(0, window.rows());
    (window.cells() > 10_000 ? rows.parallel() : rows)
        .forEach(
            r -> {
              for (int c = 0; c < window.columns(); c++) {
                sum[r * window.columns() + c] +=
                    share * passage.depth(window.row() + r, window.column() + c);
              }
            });
    return new Field(window.rows(), window.columns(), sum);
  }
}
