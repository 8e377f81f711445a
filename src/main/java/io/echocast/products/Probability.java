package io.echocast.products;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The chance that a cell reaches a reflectivity: a logistic regression on its {@link
 * NeighbourhoodPredictors}, whose weights vary smoothly with the lead time and the threshold.
 *
 * @param method the method whose forecasts it was fitted on
 * @param model that method's model, if it has one
 * @param coefficients for each predictor in turn, one for each of the {@link #terms}
 */
public record Probability(String method, @Nullable String model, double[] coefficients) {
  /** The lowest threshold fitted on, in dBZ. */
  public static final double LOWEST_FITTED = 10;

  /** The highest threshold fitted on, in dBZ. */
  public static final double HIGHEST_FITTED = 45;

  static final int TERMS = 6;

  public Probability {
    // A fit that release 0.1.0 made lacks the last predictor.
    if (coefficients.length == (NeighbourhoodPredictors.PREDICTORS - 1) * TERMS) {
      coefficients = Arrays.copyOf(coefficients, coefficients.length + TERMS);
    }
    if (coefficients.length != NeighbourhoodPredictors.PREDICTORS * TERMS) {
      throw new IllegalArgumentException("The calibration does not fit this release's predictors");
    }
  }

  /** Whether it was fitted on forecasts that have chances of their own. */
  boolean needsChances() {
    return coefficients[coefficients.length - TERMS] != 0;
  }

  /** From 0 to 1 for each cell of a lead in dBZ, and NaN where that has no data. */
  public Lead of(Lead lead, double threshold, double cellMetres) {
    return new Lead(lead.ahead(), sampled(lead, threshold, cellMetres, 1), lead.inflow());
  }

  /** As {@link #of}, for every {@code stride}th row and column only. */
  Field sampled(Lead lead, double threshold, double cellMetres, int stride) {
    NeighbourhoodPredictors neighbourhood =
        new NeighbourhoodPredictors(lead, threshold, cellMetres);
    double[] weights = weights(coefficients, terms(Nowcast.minutes(lead.ahead()), threshold));
    Field dbz = lead.values();
    int rows = (dbz.rows() + stride - 1) / stride;
    int columns = (dbz.columns() + stride - 1) / stride;
    Field chances = Field.filled(rows, columns, Float.NaN);
    float[] predictors = new float[NeighbourhoodPredictors.PREDICTORS];
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        if (!Float.isNaN(dbz.at(r * stride, c * stride))) {
          neighbourhood.predictors(r * stride, c * stride, predictors, 0);
          chances.values()[r * columns + c] = (float) chance(weights, predictors, 0);
        }
      }
    }
    return chances;
  }

  /**
   * The polynomial terms of a predictor's weight. Both arguments are clamped to the fitted range.
   */
  static double[] terms(double minutes, double threshold) {
    double time = Math.log(Math.max(5, Math.min(200, minutes)) / 40);
    double level = (Math.max(LOWEST_FITTED, Math.min(HIGHEST_FITTED, threshold)) - 25) / 10;
    return new double[] {1, time, time * time, level, level * level, time * level};
  }

  static double[] weights(double[] coefficients, double[] terms) {
    double[] weights = new double[NeighbourhoodPredictors.PREDICTORS];
    for (int i = 0; i < coefficients.length; i++) {
      weights[i / TERMS] += coefficients[i] * terms[i % TERMS];
    }
    return weights;
  }

  static double chance(double[] weights, float[] predictors, int offset) {
    double logOdds = 0;
    for (int j = 0; j < weights.length; j++) {
      logOdds += weights[j] * predictors[offset + j];
    }
    return 1 / (1 + Math.exp(-logOdds));
  }
}
