package io.echocast.io.array;

import io.echocast.grid.InputException;
import io.echocast.io.format.Attributes;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** The coordinates of cell centres along one dimension, strictly rising or falling. */
public final class CoordinateAxis {
  /**
   * An axis counts as evenly spaced if no coordinate is off by more than this fraction of a cell.
   */
  private static final double EVEN_WITHIN = 0.2;

  private static final MathContext DIGITS = new MathContext(13);

  private final double[] rising;
  private final boolean ascends;

  /**
   * Takes coordinates and multiplies them by {@code factor}.
   *
   * @param longitude whether they may jump by 360, as they do at the date line
   */
  public CoordinateAxis(String name, double[] coordinates, double factor, boolean longitude) {
    rising = new double[coordinates.length];
    for (int i = 0; i < rising.length; i++) {
      rising[i] = coordinates[i] * factor;
      if (longitude && i > 0) {
        rising[i] -= 360 * Math.rint((rising[i] - rising[i - 1]) / 360);
      }
    }
    ascends = rising.length < 2 || rising[1] > rising[0];
    for (int i = 0; i < rising.length; i++) {
      if (!Double.isFinite(rising[i])
          || (i > 0 && !(ascends ? rising[i] > rising[i - 1] : rising[i] < rising[i - 1]))) {
        throw new InputException(
            "Its coordinate '"
                + name
                + "' has gaps, or does not rise or fall steadily, at index "
                + i
                + ". Write it again on an ordered grid.");
      }
    }
    if (rising.length == 0) {
      throw new InputException("Its coordinate '" + name + "' is empty. Send a file with data.");
    }
    Arrays.sort(rising);
    // The two ends define the grid. If they were stored as floats, restore their decimal values.
    for (int end : new int[] {0, rising.length - 1}) {
      if (factor == 1 && (float) rising[end] == rising[end]) {
        rising[end] = Attributes.widen((float) rising[end]);
      }
    }
  }

  /** Rounds to 13 significant digits, which removes floating-point noise. */
  public static double tidy(double value) {
    return Double.isFinite(value) ? BigDecimal.valueOf(value).round(DIGITS).doubleValue() : value;
  }

  int length() {
    return rising.length;
  }

  boolean ascends() {
    return ascends;
  }

  double least() {
    return tidy(rising[0]);
  }

  double most() {
    return tidy(rising[rising.length - 1]);
  }

  /** The mean step; that of {@code other} if this has only one cell. */
  double spacing(CoordinateAxis other) {
    CoordinateAxis axis = length() > 1 ? this : other;
    if (axis.length() < 2) {
      throw new InputException("Its grid is a single cell, of unknown size. Send a larger one.");
    }
    return BigDecimal.valueOf((axis.most() - axis.least()) / (axis.length() - 1))
        .round(new MathContext(11))
        .doubleValue();
  }

  boolean isEven() {
    double step = (rising[rising.length - 1] - rising[0]) / Math.max(1, rising.length - 1);
    for (int i = 0; i < rising.length; i++) {
      if (Math.abs(rising[i] - rising[0] - i * step) > EVEN_WITHIN * step) {
        return false;
      }
    }
    return true;
  }

  /**
   * The fractional position on this axis of cell {@code index} of an evenly spaced axis with the
   * same ends. Both are counted in rising order.
   */
  double positionOfEven(int index) {
    int last = rising.length - 1;
    if (index <= 0 || index >= last) {
      return index;
    }
    double coordinate = rising[0] + (rising[last] - rising[0]) * index / last;
    int found = Arrays.binarySearch(rising, coordinate);
    int below = found >= 0 ? Math.min(found, last - 1) : -found - 2;
    return below + (coordinate - rising[below]) / (rising[below + 1] - rising[below]);
  }
}
