package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.nets.mrdcgan.Generator;
import java.util.List;

/**
 * Turns scores into reflectivity, a row at a time, for one thread. A score at a level's threshold
 * becomes that level, and it is linear between them. Under the first threshold there is no echo.
 */
final class LevelThresholds {
  private static final int COUNT = Generator.LEVELS.size();
  private static final float[] LEVELS = new float[COUNT];

  static {
    for (int k = 0; k < COUNT; k++) {
      LEVELS[k] = Generator.LEVELS.get(k);
    }
  }

  private final List<BilinearUpsampler> planes;
  private final float[][] thresholds = new float[COUNT][];
  private final float ceiling;

  /**
   * For {@code count} columns from {@code first} on.
   *
   * @param planes the levels' thresholds in rising order, at 1/8 of the resolution
   * @param ceiling the most dBZ that a cell may get
   */
  LevelThresholds(List<Field> planes, int first, int count, float ceiling) {
    this.planes =
        planes.stream()
            .map(plane -> new BilinearUpsampler(plane, LeadDistribution.SCALE, first, count))
            .toList();
    this.ceiling = ceiling;
  }

  /** The highest level, or the strongest echo of now if that is higher. */
  static float ceiling(Field latest) {
    float most = LEVELS[COUNT - 1];
    for (float dbz : latest.values()) {
      most = dbz > most ? dbz : most;
    }
    return most;
  }

  /** Turns a row's scores from the index {@code from} on into dBZ. No data stays NaN. */
  void convert(int row, float[] scores, int from, float[] dbz, int to) {
    // A level's thresholds are enlarged only once a cell of the row needs them.
    int ready = 2;
    thresholds[0] = planes.get(0).row(row);
    thresholds[1] = planes.get(1).row(row);
    float[] lower = thresholds[0];
    float[] upper = thresholds[1];
    int level = 1;
    for (int c = 0; c < lower.length; c++) {
      float score = scores[from + c];
      // Neighbours are mostly between the same levels, so the search starts from the last cell's.
      while (score < lower[c] && level > 1) {
        upper = lower;
        lower = thresholds[--level - 1];
      }
      while (score >= upper[c] && level < COUNT - 1) {
        if (++level == ready) {
          thresholds[ready++] = planes.get(level).row(row);
        }
        lower = upper;
        upper = thresholds[level];
      }
      if (score < lower[c]) {
        dbz[to + c] = 0;
      } else {
        float share = (score - lower[c]) / (upper[c] - lower[c] + 1e-6f);
        float value = LEVELS[level - 1] + share * (LEVELS[level] - LEVELS[level - 1]);
        dbz[to + c] = value > ceiling ? ceiling : value;
      }
    }
  }
}
