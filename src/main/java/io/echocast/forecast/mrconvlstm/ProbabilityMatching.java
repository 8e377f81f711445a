package io.echocast.forecast.mrconvlstm;

import io.echocast.forecast.Tile;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.grid.interpolation.Smoothing;
import io.echocast.nets.mrconvlstm.Generator;

/**
 * Local probability matching. A network that is unsure where a storm will be spreads it out, and so
 * forecasts too little heavy rain. This class remaps the intensities, keeping their order, until
 * the area above each level equals the area expected in the neighbourhood. The expected area is
 * partly learned, so storms can grow and decay. It is local, so distant storms do not affect it.
 */
public final class ProbabilityMatching {
  /** The side of the squares that areas are counted in, in cells. */
  public static final int SQUARE = Tile.SIDE_MULTIPLE;

  private static final int LEVELS = Generator.LEVELS.size();

  /** The number of 1 dBZ bins, from 0 to the highest reflectivity. */
  private static final int BINS = (int) Frame.MAX_DBZ + 1;

  /**
   * The length of a lookup table: one remapped value for each bin, and one more to interpolate to.
   */
  private static final int TABLE = BINS + 1;

  private static final float[] DBZ = levels();

  /** The neighbourhood's Gaussian radius, in squares. */
  private static final double RADIUS = 2;

  /** No level moves further than this, in dB. */
  private static final float LARGEST_SHIFT = 12;

  /** Neighbouring levels stay this far apart, in dB, so that noise is not stretched into storms. */
  private static final float SMALLEST_GAP = 1.5f;

  /**
   * When this many cells per square reach a level, its own shift and that of the next lower level
   * get equal weights.
   */
  private static final float FEW_CELLS = 0.1f;

  /**
   * The odds of reaching a level are multiplied by this factor, because a miss costs more than a
   * false alarm. Multiplying the area instead could exceed 100 % where it rains everywhere.
   */
  static final float LEAN = 1.15f;

  /** A level's own shift gets full weight where at least this share of the cells is below it. */
  private static final float MANY_SHORT = 0.3f;

  private final int rows;
  private final int columns;

  /** For each square, the cells expected at each level. */
  private final float[][] expected;

  /** For one lead on a grid of this many cells. */
  ProbabilityMatching(int cellRows, int cellColumns) {
    rows = (cellRows + SQUARE - 1) / SQUARE;
    columns = (cellColumns + SQUARE - 1) / SQUARE;
    expected = new float[rows * columns][LEVELS];
  }

  /** {@link Generator#LEVELS}. */
  static float[] levels() {
    float[] levels = new float[LEVELS];
    for (int k = 0; k < LEVELS; k++) {
      levels[k] = Generator.LEVELS.get(k);
    }
    return levels;
  }

  /**
   * The number of cells expected to reach each level, in the square that contains this cell. The
   * caller adds to the array.
   */
  float[] expected(int row, int column) {
    return expected[row / SQUARE * columns + column / SQUARE];
  }

  /** Remaps a field in dBZ, in place. */
  void apply(Field dbz) {
    float[][] forecast = Smoothing.blur(areas(dbz), columns, RADIUS);
    float[][] wanted = Smoothing.blur(expected, columns, RADIUS);
    // One array of lookup tables for each row of squares. It has an extra table, so that the last
    // column has a neighbour to interpolate with.
    float[][] tables = new float[rows][(columns + 1) * TABLE];
    for (int square = 0; square < forecast.length; square++) {
      float[] table = table(knots(forecast[square], wanted[square]));
      System.arraycopy(table, 0, tables[square / columns], square % columns * TABLE, TABLE);
    }
    int[] lefts = new int[dbz.columns()];
    float[] across = new float[lefts.length];
    for (int c = 0; c < lefts.length; c++) {
      float x = BilinearUpsampler.node(c, SQUARE, columns);
      lefts[c] = ((int) x) * TABLE;
      across[c] = x - (int) x;
    }
    float[] line = new float[tables[0].length];
    for (int r = 0; r < dbz.rows(); r++) {
      float y = BilinearUpsampler.node(r, SQUARE, rows);
      BilinearUpsampler.mix(
          tables[(int) y], tables[Math.min((int) y + 1, rows - 1)], y - (int) y, line);
      remap(dbz.values(), r * lefts.length, line, lefts, across);
    }
  }

  private static void remap(float[] values, int start, float[] line, int[] lefts, float[] across) {
    for (int c = 0; c < lefts.length; c++) {
      float value = values[start + c];
      if (value > 0) {
        int bin = Math.min((int) value, BINS - 1);
        int at = lefts[c] + bin;
        float low = mix(line[at], line[at + TABLE], across[c]);
        float high = mix(line[at + 1], line[at + TABLE + 1], across[c]);
        values[start + c] = mix(low, high, value - bin);
      }
    }
  }

  /**
   * For each square, the number of cells with echo at or above each whole dBZ. The last entry is
   * the number of cells with data.
   */
  private float[][] areas(Field dbz) {
    float[][] areas = new float[rows * columns][BINS + 1];
    for (int square = 0; square < areas.length; square++) {
      int top = square / columns * SQUARE;
      int left = square % columns * SQUARE;
      int height = Math.min(SQUARE, dbz.rows() - top);
      int width = Math.min(SQUARE, dbz.columns() - left);
      int[] counts = new int[BINS];
      int covered = height * width;
      for (int r = top; r < top + height; r++) {
        covered -= count(dbz.values(), r * dbz.columns() + left, width, counts);
      }
      areas[square][BINS] = covered;
      int over = 0;
      for (int bin = BINS - 1; bin >= 0; bin--) {
        over += counts[bin];
        areas[square][bin] = over;
      }
    }
    return areas;
  }

  /**
   * Adds a row segment's cells with echo to a histogram of whole dBZ, and returns the number of
   * cells with no data.
   */
  private static int count(float[] values, int from, int length, int[] counts) {
    int missing = 0;
    for (int i = from; i < from + length; i++) {
      float value = values[i];
      if (value > 0) {
        counts[Math.min((int) value, BINS - 1)]++;
      } else if (Float.isNaN(value)) {
        missing++;
      }
    }
    return missing;
  }

  /** For each level, the forecast value that is mapped to that level. */
  private static float[] knots(float[] forecast, float[] wanted) {
    float covered = forecast[BINS];
    float[] knots = new float[LEVELS];
    float shift = 0;
    int bin = 0;
    for (int k = 0; k < LEVELS; k++) {
      float level = DBZ[k];
      float share = covered > 0 ? Math.min(1, wanted[k] / covered) : 0;
      float area = covered * share * LEAN / (1 + (LEAN - 1) * share);
      // A level that hardly any cell reaches, or nearly every cell, says little about the shift.
      float trust = area / (area + FEW_CELLS) * Math.min(1, (1 - share) / MANY_SHORT);
      while (bin < BINS - 2 && forecast[bin + 1] > area) {
        bin++;
      }
      float inBin = forecast[bin] - forecast[bin + 1];
      float value =
          bin + (inBin > 0 ? Math.max(0, Math.min(1, (forecast[bin] - area) / inBin)) : 0);
      shift = mix(shift, Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, value - level)), trust);
      knots[k] = Math.max(level + shift, (k == 0 ? SMALLEST_GAP : knots[k - 1]) + SMALLEST_GAP);
    }
    return knots;
  }

  /**
   * The remapped value of each whole dBZ: linear between the knots, and a constant shift above the
   * last.
   */
  private static float[] table(float[] knots) {
    float[] table = new float[TABLE];
    int k = 0;
    for (int bin = 0; bin < table.length; bin++) {
      while (k < LEVELS && knots[k] <= bin) {
        k++;
      }
      if (k == LEVELS) {
        table[bin] = DBZ[k - 1] + bin - knots[k - 1];
      } else {
        float from = k == 0 ? knots[0] / 2 : knots[k - 1];
        table[bin] = mix(k == 0 ? 0 : DBZ[k - 1], DBZ[k], (bin - from) / (knots[k] - from));
      }
    }
    return table;
  }

  private static float mix(float from, float to, float share) {
    return from + share * (to - from);
  }
}
