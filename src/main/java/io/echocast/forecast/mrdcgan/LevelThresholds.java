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

  void moveTo(int row) {
    for (int k = 0; k < COUNT; k++) {
      thresholds[k] = planes.get(k).row(row);
    }
  }

  /** The dBZ of a score, in the present row and so many columns after the first. */
  float dbz(float score, int column) {
    if (score < thresholds[0][column]) {
      return 0;
    }
    int level = 1;
    while (level < COUNT - 1 && score >= thresholds[level][column]) {
      level++;
    }
    float lower = thresholds[level - 1][column];
    float share = (score - lower) / Math.max(1e-6f, thresholds[level][column] - lower);
    return Math.min(ceiling, LEVELS[level - 1] + share * (LEVELS[level] - LEVELS[level - 1]));
  }
}
