package io.echocast.verification;

import io.echocast.grid.Field;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;

/**
 * One contiguous rain area, and the shift of the forecast that fits it best. The cells compared are
 * the area's own, and those that its forecast echo is shifted onto.
 */
final class RainArea {
  /** The first search tries this many shifts each way along an axis. */
  private static final int TRIALS = 10;

  /** It compares about this many of the area's cells. */
  private static final int SAMPLE = 300;

  private final Field forecast;
  private final Field observed;
  private final float dbz;
  private final int[] cells;
  private final BitSet members = new BitSet();

  /** The sums over the cells compared, for one shift. */
  private static final class Fit {
    private final int down;
    private final int right;
    private double squaresBefore;
    private double squares;
    private double errors;
    private int count;

    Fit(int down, int right) {
      this.down = down;
      this.right = right;
    }

    void add(float unshifted, float shifted, float seen) {
      double before = unshifted - seen;
      double error = shifted - seen;
      squaresBefore += before * before;
      squares += error * error;
      errors += error;
      count++;
    }

    Fit orBetter(Fit other) {
      return other.squares < squares ? other : this;
    }
  }

  /** {@code cells} are indices, in rising order. */
  RainArea(Field forecast, Field observed, float dbz, int[] cells) {
    this.forecast = forecast;
    this.observed = observed;
    this.dbz = dbz;
    this.cells = cells;
    Arrays.stream(cells).forEach(i -> members.set(i - cells[0]));
  }

  /** A plain miss or false alarm is not shifted, since there is nothing to line up. */
  CraError errors(int mostShift) {
    boolean both = reaches(forecast) && reaches(observed);
    Fit fit = both ? bestFit(Math.min(mostShift, extent())) : fit(0, 0, 1);
    double volume = fit.errors * fit.errors / fit.count;
    return new CraError(
        fit.squaresBefore - fit.squares, volume, Math.max(0, fit.squares - volume), fit.count);
  }

  /** A coarse search on a sample of the cells, then a descent on all of them. */
  private Fit bestFit(int reach) {
    int spacing = (reach + TRIALS - 1) / TRIALS;
    int stride = 1 + cells.length / SAMPLE;
    int far = reach / spacing * spacing;
    Fit best = fit(0, 0, stride);
    for (int down = -far; down <= far; down += spacing) {
      for (int right = -far; right <= far; right += spacing) {
        best = best.orBetter(fit(down, right, stride));
      }
    }
    best = fit(0, 0, 1).orBetter(fit(best.down, best.right, 1));
    Fit from;
    do {
      from = best;
      for (int n = 0; n < 9; n++) {
        int down = from.down + n / 3 - 1;
        int right = from.right + n % 3 - 1;
        if (n != 4 && Math.max(Math.abs(down), Math.abs(right)) <= reach) {
          best = best.orBetter(fit(down, right, 1));
        }
      }
    } while (best.squares < from.squares);
    return best;
  }

  private Fit fit(int down, int right, int stride) {
    Fit fit = new Fit(down, right);
    float[] predicted = forecast.values();
    float[] seen = observed.values();
    int echo = 0;
    int hidden = 0;
    for (int k = 0; k < cells.length; k += stride) {
      int i = cells[k];
      int row = i / observed.columns();
      int column = i % observed.columns();
      int from = observedAt(row - down, column - right);
      // The forecast outside the coverage is unknown, so the cell keeps its unshifted value.
      fit.add(predicted[i], predicted[from < 0 ? i : from], seen[i]);
      if (predicted[i] >= dbz) {
        echo++;
        int to = observedAt(row + down, column + right);
        if (to < 0) {
          hidden++;
        } else if (to < cells[0] || !members.get(to - cells[0])) {
          fit.add(predicted[to], predicted[i], seen[to]);
        }
      }
    }
    // Otherwise a false alarm could be hidden by shifting it out of the coverage.
    if (2 * hidden > echo) {
      fit.squares = Double.POSITIVE_INFINITY;
    }
    return fit;
  }

  /** The index of a cell, or -1 if it has no observation. */
  private int observedAt(int row, int column) {
    boolean inside =
        row >= 0 && column >= 0 && row < observed.rows() && column < observed.columns();
    return inside && !Float.isNaN(observed.at(row, column))
        ? row * observed.columns() + column
        : -1;
  }

  private boolean reaches(Field field) {
    return Arrays.stream(cells).anyMatch(i -> field.values()[i] >= dbz);
  }

  /** The longer side of the box around the area, in cells. */
  private int extent() {
    int columns = observed.columns();
    IntSummaryStatistics across = Arrays.stream(cells).map(i -> i % columns).summaryStatistics();
    int down = cells[cells.length - 1] / columns - cells[0] / columns;
    return 1 + Math.max(down, across.getMax() - across.getMin());
  }
}
