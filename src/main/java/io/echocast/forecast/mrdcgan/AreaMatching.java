package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.grid.interpolation.Smoothing;
import io.echocast.nets.mrdcgan.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Local probability matching. The median of each cell would lose the storms, as their places grow
 * uncertain. So each level's threshold is moved until, in the neighbourhood, the area that passes
 * it is the area that is expected to reach the level. The likeliest cells get the rain.
 */
final class AreaMatching {
  /** One cell in so many rows and columns is counted. */
  static final int SAMPLING = 4;

  /** The side of the squares that cells are counted in. */
  private static final int SQUARE = 32;

  /** The standard deviation of the neighbourhood, in squares. */
  private static final double NEIGHBOURHOOD = 8;

  /**
   * A miss costs more than a false alarm, so an area is up to this many times the expected one. The
   * surer the generator is of the place, the nearer the factor is to 1.
   */
  private static final float BIAS = 1.28f;

  /** From this level on a false alarm adds much rain, so areas are no larger than expected. */
  private static final float HEAVY_DBZ = 40;

  /**
   * The least logit at which a level is forecast: a chance of 4 % up to 20 dBZ, so that a storm
   * whose place is unsure does not vanish, and of 10 % above, so that none comes from nothing.
   */
  private static final float LOWEST = -3.2f;

  private static final float LIGHT_DBZ = 20;
  private static final float LOWEST_ABOVE_LIGHT = -2.2f;
  private static final float HIGHEST = 2.4f;
  private static final int BINS = 14;
  private static final float BIN_WIDTH = (HIGHEST - LOWEST) / BINS;
  private static final int LEVELS = Generator.LEVELS.size();

  /**
   * For each level: the sum of the chances, the counts in each bin of the logit, the count above
   * the bins, and the sum of the squared chances.
   */
  private static final int SLOTS = BINS + 3;

  private final LeadDistribution lead;
  private final int columns;
  private final float[][] counts;
  private final BilinearUpsampler logPrecision;
  private final List<BilinearUpsampler> thresholds;

  AreaMatching(LeadDistribution lead, int gridRows, int gridColumns) {
    this.lead = lead;
    columns = (gridColumns + SQUARE - 1) / SQUARE;
    counts = new float[(gridRows + SQUARE - 1) / SQUARE * columns][LEVELS * SLOTS];
    Field precision = lead.planes().get(Generator.LOG_PRECISION);
    logPrecision = new BilinearUpsampler(precision, LeadDistribution.SCALE, 0, gridColumns);
    thresholds =
        lead.thresholds().stream()
            .map(plane -> new BilinearUpsampler(plane, LeadDistribution.SCALE, 0, gridColumns))
            .toList();
  }

  /**
   * Counts one row in {@link #SAMPLING}.
   *
   * @param scores the distribution's scores, which give the expected area
   * @param shown the scores that will be compared with the thresholds; NaN where there is no data
   */
  void count(int row, float[] scores, float[] shown) {
    float[] logs = logPrecision.row(row);
    float[][] levels = thresholds.stream().map(plane -> plane.row(row)).toArray(float[][]::new);
    for (int c = SAMPLING / 2; c < scores.length; c += SAMPLING) {
      float precision = Float.isNaN(shown[c]) ? Float.NaN : (float) Math.exp(logs[c]);
      float[] square = counts[row / SQUARE * columns + c / SQUARE];
      for (int k = 0; k < LEVELS; k++) {
        float logit = (scores[c] - levels[k][c]) * precision;
        float shownLogit = (shown[c] - levels[k][c]) * precision;
        if (!(logit > -9 || shownLogit > LOWEST)) {
          break;
        }
        float chance = (float) (1 / (1 + Math.exp(-logit)));
        square[k * SLOTS] += chance;
        square[k * SLOTS + SLOTS - 1] += chance * chance;
        if (shownLogit > LOWEST) {
          square[k * SLOTS + 1 + (int) Math.min(BINS, (shownLogit - LOWEST) / BIN_WIDTH)]++;
        }
      }
    }
  }

  /** The matched thresholds, in rising order, at 1/8 of the resolution. */
  List<Field> thresholds() {
    float[][] nearby = Smoothing.blur(counts, columns, NEIGHBOURHOOD);
    Field logs = lead.planes().get(Generator.LOG_PRECISION);
    float[] spreads = new float[logs.values().length];
    for (int i = 0; i < spreads.length; i++) {
      spreads[i] = (float) Math.exp(-logs.values()[i]);
    }
    float[] below = new float[spreads.length];
    Arrays.fill(below, Float.NEGATIVE_INFINITY);
    List<Field> matched = new ArrayList<>();
    for (int k = 0; k < LEVELS; k++) {
      float level = Generator.LEVELS.get(k);
      float least = level > LIGHT_DBZ ? LOWEST_ABOVE_LIGHT : LOWEST;
      Field logits = Field.filled(counts.length / columns, columns, 0);
      for (int i = 0; i < nearby.length; i++) {
        logits.values()[i] =
            Math.max(least, logit(nearby[i], k * SLOTS, level < HEAVY_DBZ ? BIAS : 1));
      }
      BilinearUpsampler smooth =
          new BilinearUpsampler(
              Smoothing.localMean(logits, 0.8), SQUARE / LeadDistribution.SCALE, 0, logs.columns());
      float[] values = lead.thresholds().get(k).values().clone();
      for (int r = 0; r < logs.rows(); r++) {
        float[] row = smooth.row(r);
        for (int c = 0, i = r * row.length; c < row.length; c++, i++) {
          values[i] = Math.max(below[i], values[i] + row[c] * spreads[i]);
        }
      }
      matched.add(new Field(logs.rows(), logs.columns(), values));
      below = values;
    }
    return matched;
  }

  /** The logit that the expected number of cells pass, counting down from the highest bin. */
  private static float logit(float[] counts, int first, float bias) {
    float uncertain = counts[first] - counts[first + SLOTS - 1];
    float missing = counts[first] + (bias - 1) * uncertain - counts[first + 1 + BINS];
    for (int bin = BINS - 1; bin >= 0; bin--) {
      float count = counts[first + 1 + bin];
      if (count > missing) {
        return LOWEST + BIN_WIDTH * (bin + 1 - (missing > 0 ? missing / count : 0));
      }
      missing -= count;
    }
    return LOWEST;
  }
}
