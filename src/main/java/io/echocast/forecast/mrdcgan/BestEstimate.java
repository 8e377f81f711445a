package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.nets.mrdcgan.Generator;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The single field that stands for a lead's distribution. Its rain lies where rain is likeliest,
 * and each intensity covers the area that is expected ({@link AreaMatching}).
 *
 * <p>The likeliest field is smoother than any radar picture, so a part of today's fine structure is
 * kept beyond the lead at which it can still be placed. That shows whether the rain is showery or
 * even, and costs a little skill.
 */
final class BestEstimate {
  /** The least gains of the three finest moving bands. */
  private static final float[] KEPT_STRUCTURE = {0.75f, 0.57f, 0.23f};

  /**
   * The gain of the coarsest moving band below which it is unknown whether the echo moves at all.
   */
  private static final float TRUSTED = 0.15f;

  private static final int COARSEST = 3;

  private BestEstimate() {}

  /** On the grid of the latest frame, and with no data exactly where that has none. */
  static Lead of(LeadDistribution lead, Field latest, float ceiling, Duration step) {
    int columns = latest.columns();
    LeadDistribution.Rows rows = lead.new Rows(0, columns);
    List<BilinearUpsampler> extraGains =
        IntStream.range(0, KEPT_STRUCTURE.length)
            .mapToObj(
                band ->
                    new BilinearUpsampler(
                        extraGain(lead, band), LeadDistribution.SCALE, 0, columns))
            .toList();
    AreaMatching matching = new AreaMatching(lead, latest.rows(), columns);
    float[] values = new float[latest.values().length];
    float[] shown = new float[columns];
    BitSet inflow = new BitSet();
    for (int r = 0; r < latest.rows(); r++) {
      float[] scores = rows.score(r);
      for (int c = 0; c < columns; c++) {
        shown[c] = Float.isNaN(latest.at(r, c)) ? Float.NaN : scores[c];
      }
      for (int band = 0; band < KEPT_STRUCTURE.length; band++) {
        LeadDistribution.addProducts(shown, extraGains.get(band).row(r), rows.moved(band));
      }
      if (r % AreaMatching.SAMPLING == AreaMatching.SAMPLING / 2) {
        matching.count(r, scores, shown);
      }
      System.arraycopy(shown, 0, values, r * columns, columns);
      markInflow(inflow, latest, r, rows.down(r), rows.right(r));
    }
    LevelThresholds thresholds = new LevelThresholds(matching.thresholds(), 0, columns, ceiling);
    for (int r = 0; r < latest.rows(); r++) {
      thresholds.moveTo(r);
      for (int c = 0, i = r * columns; c < columns; c++, i++) {
        values[i] = Float.isNaN(values[i]) ? Float.NaN : thresholds.dbz(values[i], c);
      }
    }
    return new Lead(
        step.multipliedBy(lead.lead()), new Field(latest.rows(), columns, values), inflow);
  }

  /**
   * What a band's gain lacks of {@link #KEPT_STRUCTURE}. Nothing is added where the generator does
   * not carry even the coarsest band along: in inflow, and downwind of clutter and hills.
   */
  private static Field extraGain(LeadDistribution lead, int band) {
    Field gain = lead.planes().get(Generator.GAINS + band);
    float[] coarsest = lead.planes().get(Generator.GAINS + COARSEST).values();
    float[] extra = new float[coarsest.length];
    for (int i = 0; i < extra.length; i++) {
      float trust = Math.max(0, Math.min(1, coarsest[i] / TRUSTED));
      extra[i] = trust * Math.max(0, KEPT_STRUCTURE[band] - gain.values()[i]);
    }
    return new Field(gain.rows(), gain.columns(), extra);
  }

  private static void markInflow(
      BitSet inflow, Field latest, int row, float[] down, float[] right) {
    for (int c = 0; c < down.length; c++) {
      float y = row + 0.5f - down[c];
      float x = c + 0.5f - right[c];
      boolean covered =
          y >= 0
              && x >= 0
              && y < latest.rows()
              && x < latest.columns()
              && !Float.isNaN(latest.at((int) y, (int) x));
      if (!covered && !Float.isNaN(latest.at(row, c))) {
        inflow.set(row * down.length + c);
      }
    }
  }
}
