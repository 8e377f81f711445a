package io.echocast.verification;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;

/**
 * Structural similarity (Wang, Bovik, Sheikh and Simoncelli, 2004) over plain 7 x 7 windows, with
 * sample covariances and a range of 70 dBZ. Windows that hold an unobserved cell are left out.
 */
final class Ssim {
  private static final int SIDE = 7;
  private static final int AREA = SIDE * SIDE;
  private static final double C1 = Math.pow(0.01 * Frame.MAX_DBZ, 2);
  private static final double C2 = Math.pow(0.03 * Frame.MAX_DBZ, 2);

  // Each column's sums over the window's rows.
  private final double[] forecasts;
  private final double[] observations;
  private final double[] squares;
  private final double[] products;
  private final int[] unobserved;

  private Ssim(int columns) {
    forecasts = new double[columns];
    observations = new double[columns];
    squares = new double[columns];
    products = new double[columns];
    unobserved = new int[columns];
  }

  /** The sum of the windows' similarities, over their number. The forecast must have no NaN. */
  static Ratio of(Field forecast, Field observed) {
    Ssim sums = new Ssim(observed.columns());
    Ratio total = Ratio.NONE;
    for (int row = 0; row < observed.rows(); row++) {
      sums.addRow(forecast, observed, row, 1);
      if (row >= SIDE - 1) {
        total = total.plus(sums.slideAlongRow());
        sums.addRow(forecast, observed, row - SIDE + 1, -1);
      }
    }
    return total;
  }

  private void addRow(Field forecast, Field observed, int row, int sign) {
    for (int column = 0; column < unobserved.length; column++) {
      double f = forecast.at(row, column);
      double o = observed.at(row, column);
      if (Double.isNaN(o)) {
        unobserved[column] += sign;
      } else {
        forecasts[column] += sign * f;
        observations[column] += sign * o;
        squares[column] += sign * (f * f + o * o);
        products[column] += sign * f * o;
      }
    }
  }

  private Ratio slideAlongRow() {
    double f = 0;
    double o = 0;
    double square = 0;
    double product = 0;
    int missing = 0;
    double sum = 0;
    int windows = 0;
    for (int column = 0; column < unobserved.length; column++) {
      f += forecasts[column];
      o += observations[column];
      square += squares[column];
      product += products[column];
      missing += unobserved[column];
      int first = column - SIDE + 1;
      if (first >= 0) {
        if (missing == 0) {
          sum += similarity(f, o, square, product);
          windows++;
        }
        f -= forecasts[first];
        o -= observations[first];
        square -= squares[first];
        product -= products[first];
        missing -= unobserved[first];
      }
    }
    return new Ratio(sum, windows);
  }

  private static double similarity(double f, double o, double square, double product) {
    double meansMultiplied = f * o * (1.0 / AREA / AREA);
    double meansSquared = (f * f + o * o) * (1.0 / AREA / AREA);
    double covariance = (product - AREA * meansMultiplied) * (1.0 / (AREA - 1));
    double variances = (square - AREA * meansSquared) * (1.0 / (AREA - 1));
    return (2 * meansMultiplied + C1)
        * (2 * covariance + C2)
        / ((meansSquared + C1) * (variances + C2));
  }
}
