package io.echocast.products;

import static io.echocast.products.NeighbourhoodPredictors.PREDICTORS;
import static io.echocast.products.Probability.TERMS;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.interpolation.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Fits a {@link Probability} to forecasts and their observations, by maximum likelihood. */
public final class ProbabilityFit {
  private static final double[] THRESHOLDS = {
    Probability.LOWEST_FITTED, 20, 30, 37, Probability.HIGHEST_FITTED
  };
  private static final int DRAWS = 2000;
  private static final int SIZE = PREDICTORS * TERMS;
  private static final int MOST_ITERATIONS = 40;

  /** Keeps a coefficient near zero if the data do not determine it. */
  private static final double RIDGE = 1;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Batch> batches = new ArrayList<>();

  /** Cells sampled from one lead for one threshold. */
  private record Batch(double[] terms, float[] predictors, BitSet reached) {}

  /** Samples cells from a lead in dBZ and the frame observed at its valid time. */
  public void add(Lead lead, Field observed, double cellMetres) {
    for (double threshold : THRESHOLDS) {
      NeighbourhoodPredictors neighbourhood =
          new NeighbourhoodPredictors(lead, threshold, cellMetres);
      float[] predictors = new float[DRAWS * PREDICTORS];
      BitSet reached = new BitSet();
      int count = 0;
      for (int draw = 0; draw < DRAWS; draw++) {
        int row = random.nextInt(observed.rows());
        int column = random.nextInt(observed.columns());
        if (!Float.isNaN(observed.at(row, column) + lead.values().at(row, column))) {
          neighbourhood.predictors(row, column, predictors, count * PREDICTORS);
          reached.set(count++, observed.at(row, column) >= threshold);
        }
      }
      batches.add(
          new Batch(
              Probability.terms(Nowcast.minutes(lead.ahead()), threshold),
              Arrays.copyOf(predictors, count * PREDICTORS),
              reached));
    }
  }

  /** Solves by Newton's method. */
  public Probability solve(String method, @Nullable String model) {
    if (batches.stream().allMatch(batch -> batch.reached().isEmpty())) {
      throw new InputException("No rain follows the forecasts, so there is nothing to fit to.");
    }
    double[] coefficients = new double[SIZE];
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[][] system = new double[SIZE][SIZE + 1];
      for (int i = 0; i < SIZE; i++) {
        system[i][i] = RIDGE;
        system[i][SIZE] = -RIDGE * coefficients[i];
      }
      batches.forEach(batch -> accumulate(batch, coefficients, system));
      double[] step = NormalEquations.solve(system);
      Arrays.setAll(coefficients, i -> coefficients[i] + step[i]);
      if (Arrays.stream(step).allMatch(change -> Math.abs(change) < 1e-5)) {
        return new Probability(
            method,
            model,
            Arrays.stream(coefficients).map(c -> Math.rint(c * 1e5) / 1e5).toArray());
      }
    }
    throw new InputException("The fit did not settle. Give it more events.");
  }

  /** Adds a batch's curvature to the system, and its gradient to the last column. */
  private static void accumulate(Batch batch, double[] coefficients, double[][] system) {
    double[] terms = batch.terms();
    double[] weights = Probability.weights(coefficients, terms);
    float[] x = batch.predictors();
    double[] gradient = new double[PREDICTORS];
    double[][] curvature = new double[PREDICTORS][PREDICTORS];
    for (int at = 0; at < x.length; at += PREDICTORS) {
      double chance = Probability.chance(weights, x, at);
      double error = (batch.reached().get(at / PREDICTORS) ? 1 : 0) - chance;
      for (int j = 0; j < PREDICTORS; j++) {
        gradient[j] += error * x[at + j];
        double scaled = chance * (1 - chance) * x[at + j];
        for (int k = 0; k < PREDICTORS; k++) {
          curvature[j][k] += scaled * x[at + k];
        }
      }
    }
    for (int i = 0; i < SIZE; i++) {
      system[i][SIZE] += gradient[i / TERMS] * terms[i % TERMS];
      for (int j = 0; j < SIZE; j++) {
        system[i][j] += curvature[i / TERMS][j / TERMS] * terms[i % TERMS] * terms[j % TERMS];
      }
    }
  }
}
