package io.echocast.forecast.mrdcgan;

import io.echocast.grid.BlockChances;
import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.grid.interpolation.Smoothing;
import io.echocast.nets.mrdcgan.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
  private static final float BIAS = 1.12f;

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

  /** The chances of logits from -SURE to SURE, in steps of one over STEPS. */
  private static final int SURE = 9;

  private static final int STEPS = 64;
  private static final float[] CHANCES = new float[2 * SURE * STEPS + 1];

  static {
    for (int i = 0; i < CHANCES.length; i++) {
      CHANCES[i] = (float) (1 / (1 + Math.exp(SURE - (double) i / STEPS)));
    }
  }

  private final LeadDistribution lead;
  private final int columns;
  private final float[][] counts;
  private final BlockChanceSums blockSums;
  private final Field spreads;
  private final BilinearUpsampler spread;
  private final List<BilinearUpsampler> thresholds;

  AreaMatching(LeadDistribution lead, int gridRows, int gridColumns) {
    this.lead = lead;
    columns = (gridColumns + SQUARE - 1) / SQUARE;
    counts = new float[(gridRows + SQUARE - 1) / SQUARE * columns][LEVELS * SLOTS];
    Field logs = lead.planes().get(Generator.LOG_PRECISION);
    int sampled = (gridColumns + SAMPLING / 2 - 1) / SAMPLING;
    blockSums = new BlockChanceSums((gridRows + SAMPLING / 2 - 1) / SAMPLING, sampled);
    int factor = LeadDistribution.SCALE / SAMPLING;
    spreads = new Field(logs.rows(), logs.columns(), logs.values().clone());
    for (int i = 0; i < logs.values().length; i++) {
      spreads.values()[i] = (float) Math.exp(-logs.values()[i]);
    }
    spread = new BilinearUpsampler(spreads, factor, 0, sampled);
    thresholds =
        lead.thresholds().stream()
            .map(plane -> new BilinearUpsampler(plane, factor, 0, sampled))
            .toList();
  }

  /**
   * Counts one row in {@link #SAMPLING}.
   *
   * @param scores the distribution's scores, which give the expected area
   * @param shown the scores that will be compared with the thresholds; NaN where there is no data
   */
  void count(int row, float[] scores, float[] shown) {
    float[] spreadRow = spread.row(row / SAMPLING);
    float[][] levels = new float[LEVELS][];
    Arrays.setAll(levels, k -> thresholds.get(k).row(row / SAMPLING));
    for (int i = 0, c = SAMPLING / 2; i < spreadRow.length; i++, c += SAMPLING) {
      float precision = 1 / spreadRow[i];
      float covered = Float.isNaN(shown[c]) ? 0 : 1;
      float[] square = counts[row / SQUARE * columns + c / SQUARE];
      for (int k = 0; k < LEVELS; k++) {
        float logit = (scores[c] - levels[k][i]) * precision;
        float shownLogit = (shown[c] - levels[k][i]) * precision;
        if (!(logit > -SURE || shownLogit > LOWEST)) {
          break;
        }
        float chance = chance(logit);
        blockSums.add(k, row, c, chance);
        square[k * SLOTS] += covered * chance;
        square[k * SLOTS + SLOTS - 1] += covered * chance * chance;
        if (shownLogit > LOWEST) {
          square[k * SLOTS + 1 + (int) Math.min(BINS, (shownLogit - LOWEST) / BIN_WIDTH)]++;
        }
      }
    }
  }

  /**
   * The mean of the counted cells' chances in each block; null if the grid is too small for any.
   */
  @Nullable BlockChances chances() {
    return blockSums.means();
  }

  /** The matched thresholds, in rising order, at 1/8 of the resolution. */
  List<Field> thresholds() {
    float[][] nearby = Smoothing.blur(counts, columns, NEIGHBOURHOOD);
    float[] below = new float[spreads.values().length];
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
              Smoothing.localMean(logits, 0.8),
              SQUARE / LeadDistribution.SCALE,
              0,
              spreads.columns());
      float[] values = lead.thresholds().get(k).values().clone();
      for (int r = 0; r < spreads.rows(); r++) {
        float[] row = smooth.row(r);
        for (int c = 0, i = r * row.length; c < row.length; c++, i++) {
          values[i] = Math.max(below[i], values[i] + row[c] * spreads.values()[i]);
        }
      }
      matched.add(new Field(spreads.rows(), spreads.columns(), values));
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

  private static float chance(float logit) {
    return CHANCES[
        Math.max(0, Math.min(CHANCES.length - 1, (int) ((logit + SURE) * STEPS + 0.5f)))];
  }
}
