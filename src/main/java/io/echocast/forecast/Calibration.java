package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Smoothing;
import io.echocast.nets.Generator;

/**
 * Local probability matching. A network that is unsure where a storm will be spreads it thin, and
 * so forecasts too little heavy rain. This remaps the intensities, keeping their order, until the
 * area over each level is what is expected in the neighbourhood. The expectation is partly learned,
 * so storms can grow and decay; and it is local, so far-away storms have no say.
 */
final class Calibration {
  /** The side of the squares that areas are counted in, in cells. */
  static final int SQUARE = 32;

  private static final int LEVELS = Generator.LEVELS.size();

  /** Whole dBZ from 0 to the top. */
  private static final int BINS = (int) Frame.MAX_DBZ + 1;

  /** The neighbourhood's Gaussian radius, in squares. */
  private static final double RADIUS = 2;

  /** No level moves further than this, in dB. */
  private static final float LARGEST_SHIFT = 12;

  /** Neighbouring levels stay this far apart, in dB, so that noise is not stretched into storms. */
  private static final float SMALLEST_GAP = 1.5f;

  /** With this many cells a square at a level, its shift counts as much as the next lower one's. */
  private static final float FEW_CELLS = 0.1f;

  /**
   * The odds of reaching a level are raised by this factor: a miss costs more than a false alarm.
   * Raising the area itself would ask for more than all of a sky that is full of rain.
   */
  static final float LEAN = 1.15f;

  /** A level counts in full where at least this share of the cells falls short of it. */
  private static final float MANY_SHORT = 0.3f;

  private final int rows;
  private final int columns;
  private final float[][] expected;

  /** For one lead on a grid of this many cells. */
  Calibration(int cellRows, int cellColumns) {
    rows = (cellRows + SQUARE - 1) / SQUARE;
    columns = (cellColumns + SQUARE - 1) / SQUARE;
    expected = new float[LEVELS][rows * columns];
  }

  /** Adds cells that are expected to reach a level, in the square of a cell. */
  void expect(int level, int row, int column, float cells) {
    expected[level][row / SQUARE * columns + column / SQUARE] += cells;
  }

  /** Remaps a field in dBZ, in place. */
  void apply(Field dbz) {
    float[][] forecast = smoothed(areas(dbz));
    float[][] wanted = smoothed(expected);
    float[] covered = smoothed(new float[][] {covered(dbz)})[0];
    float[][] tables = new float[rows * columns][];
    for (int square = 0; square < tables.length; square++) {
      tables[square] = table(knots(forecast, wanted, covered[square], square));
    }
    float[] values = dbz.values();
    for (int r = 0; r < dbz.rows(); r++) {
      float y = Math.max(0, Math.min(rows - 1, (r + 0.5f) / SQUARE - 0.5f));
      int upper = ((int) y) * columns;
      int lower = Math.min((int) y + 1, rows - 1) * columns;
      for (int c = 0; c < dbz.columns(); c++) {
        float value = values[r * dbz.columns() + c];
        if (value > 0) {
          float x = Math.max(0, Math.min(columns - 1, (c + 0.5f) / SQUARE - 0.5f));
          int left = (int) x;
          int right = Math.min(left + 1, columns - 1);
          float above =
              mix(look(tables[upper + left], value), look(tables[upper + right], value), x - left);
          float below =
              mix(look(tables[lower + left], value), look(tables[lower + right], value), x - left);
          values[r * dbz.columns() + c] = mix(above, below, y - (int) y);
        }
      }
    }
  }

  /** For each whole dBZ, each square's cells with echo at or over it. */
  private float[][] areas(Field dbz) {
    float[][] areas = new float[BINS][rows * columns];
    for (int r = 0; r < dbz.rows(); r++) {
      for (int c = 0; c < dbz.columns(); c++) {
        if (dbz.at(r, c) > 0) {
          areas[Math.min((int) dbz.at(r, c), BINS - 1)][r / SQUARE * columns + c / SQUARE]++;
        }
      }
    }
    for (int bin = BINS - 2; bin >= 0; bin--) {
      for (int square = 0; square < rows * columns; square++) {
        areas[bin][square] += areas[bin + 1][square];
      }
    }
    return areas;
  }

  /** Each square's cells with data. */
  private float[] covered(Field dbz) {
    float[] covered = new float[rows * columns];
    for (int r = 0; r < dbz.rows(); r++) {
      for (int c = 0; c < dbz.columns(); c++) {
        covered[r / SQUARE * columns + c / SQUARE] += Float.isNaN(dbz.at(r, c)) ? 0 : 1;
      }
    }
    return covered;
  }

  private float[][] smoothed(float[][] planes) {
    float[][] smooth = new float[planes.length][];
    for (int k = 0; k < planes.length; k++) {
      smooth[k] = Smoothing.blur(new Field(rows, columns, planes[k]), RADIUS).values();
    }
    return smooth;
  }

  /** For each level, the forecast value that becomes it. */
  private float[] knots(float[][] forecast, float[][] wanted, float covered, int square) {
    float[] knots = new float[LEVELS];
    float shift = 0;
    int bin = 0;
    for (int k = 0; k < LEVELS; k++) {
      float level = Generator.LEVELS.get(k);
      float share = covered > 0 ? Math.min(1, wanted[k][square] / covered) : 0;
      float area = covered * share * LEAN / (1 + (LEAN - 1) * share);
      // A level that hardly any cell reaches, or nearly every cell, says little about the shift.
      float trust = area / (area + FEW_CELLS) * Math.min(1, (1 - share) / MANY_SHORT);
      while (bin < BINS - 2 && forecast[bin + 1][square] > area) {
        bin++;
      }
      float inBin = forecast[bin][square] - forecast[bin + 1][square];
      float value =
          bin + (inBin > 0 ? Math.max(0, Math.min(1, (forecast[bin][square] - area) / inBin)) : 0);
      shift = mix(shift, Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, value - level)), trust);
      knots[k] = Math.max(level + shift, (k == 0 ? SMALLEST_GAP : knots[k - 1]) + SMALLEST_GAP);
    }
    return knots;
  }

  /** The remapped value of each whole dBZ: straight between the knots, and level-true above. */
  private static float[] table(float[] knots) {
    float[] table = new float[BINS + 1];
    int k = 0;
    for (int bin = 0; bin < table.length; bin++) {
      while (k < LEVELS && knots[k] <= bin) {
        k++;
      }
      if (k == LEVELS) {
        table[bin] = Generator.LEVELS.get(k - 1) + bin - knots[k - 1];
      } else {
        float from = k == 0 ? knots[0] / 2 : knots[k - 1];
        table[bin] =
            mix(
                k == 0 ? 0 : Generator.LEVELS.get(k - 1),
                Generator.LEVELS.get(k),
                (bin - from) / (knots[k] - from));
      }
    }
    return table;
  }

  private static float look(float[] table, float value) {
    int bin = Math.min((int) value, BINS - 1);
    return mix(table[bin], table[bin + 1], value - bin);
  }

  private static float mix(float from, float to, float share) {
    return from + share * (to - from);
  }
}
