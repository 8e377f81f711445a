package io.echocast.products;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.Window;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rain over a catchment. Means are weighted by ground area, over the part that the radar
 * covers; where it covers none, every amount is null. Shares are of the whole catchment, 0 to 1.
 *
 * @param uncoveredShare what the latest frame does not see, with all that lies off the grid
 * @param mmPerHour the rate in the latest frame
 */
public record CatchmentRain(
    String name,
    double areaKm2,
    double uncoveredShare,
    @Nullable Amount mmPerHour,
    Past observed,
    List<Step> forecasts) {

  /** The area-weighted mean, and the highest value of any cell that the catchment touches. */
  public record Amount(double mean, double max) {}

  /**
   * The rain of the past hour.
   *
   * @param minutes how much of the hour the frames span
   * @param uncoveredShare what at least one of those frames does not see
   */
  public record Past(double minutes, @Nullable Amount mm, double uncoveredShare) {}

  /**
   * One lead.
   *
   * @param mm from the reference time to this lead
   * @param totalMm that and the observed rain. A cell whose past is unknown counts with the mean of
   *     the others, and with no past at all this equals {@code mm}
   * @param inflowShare what air from outside the coverage has reached by this lead
   */
  public record Step(
      double leadMinutes,
      Instant validTime,
      @Nullable Amount mmPerHour,
      @Nullable Amount mm,
      @Nullable Amount totalMm,
      double inflowShare) {}

  public static CatchmentRain of(Outlook outlook, Footprint footprint, ZrRelation zr) {
    if (!footprint.grid().equals(outlook.grid())) {
      throw new IllegalArgumentException("The footprint was made for another grid");
    }
    Window window = footprint.window();
    Accumulation accumulation = new Accumulation(outlook, zr, window);
    Accumulation.Observed past = accumulation.pastHour();
    float[] fallen = past.mm().values();
    Amount pastMm = amount(footprint, past.mm());
    double typical = pastMm == null ? 0 : pastMm.mean();
    List<Lead> depths = accumulation.toLeads(outlook.leads().size());
    List<Step> steps = new ArrayList<>();
    for (int k = 0; k < depths.size(); k++) {
      Lead depth = depths.get(k);
      float[] mm = depth.values().values();
      BitSet inflow = depth.inflow();
      steps.add(
          new Step(
              Outlook.minutes(depth.ahead()),
              outlook.referenceTime().plus(depth.ahead()),
              amount(footprint, zr.mmPerHour(window.cut(outlook.leads().get(k).values()))),
              amount(footprint, depth.values()),
              amount(footprint, i -> mm[i] + (Float.isNaN(fallen[i]) ? typical : fallen[i])),
              Figures.rounded(share(footprint, inflow::get))));
    }
    Field now = zr.mmPerHour(window.cut(outlook.latest().dbz()));
    return new CatchmentRain(
        footprint.name(),
        Figures.rounded(footprint.areaKm2()),
        uncovered(footprint, now),
        amount(footprint, now),
        new Past(Outlook.minutes(past.duration()), pastMm, uncovered(footprint, past.mm())),
        steps);
  }

  private static double uncovered(Footprint footprint, Field field) {
    return Figures.rounded(Math.max(0, 1 - share(footprint, i -> !Float.isNaN(field.values()[i]))));
  }

  private static double share(Footprint footprint, IntPredicate counts) {
    double share = 0;
    for (int i = 0; i < footprint.window().cells(); i++) {
      share += counts.test(i) ? footprint.share(i) : 0;
    }
    return share;
  }

  private static @Nullable Amount amount(Footprint footprint, Field field) {
    return amount(footprint, i -> field.values()[i]);
  }

  private static @Nullable Amount amount(Footprint footprint, IntToDoubleFunction values) {
    double sum = 0;
    double covered = 0;
    double max = 0;
    for (int i = 0; i < footprint.window().cells(); i++) {
      double value = footprint.share(i) > 0 ? values.applyAsDouble(i) : Double.NaN;
      if (!Double.isNaN(value)) {
        sum += footprint.share(i) * value;
        covered += footprint.share(i);
        max = Math.max(max, value);
      }
    }
    return covered == 0 ? null : new Amount(Figures.rounded(sum / covered), Figures.rounded(max));
  }
}
