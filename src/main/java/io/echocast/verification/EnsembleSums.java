package io.echocast.verification;

import java.util.List;

/**
 * The sums behind an ensemble's scores at one lead, over any number of forecasts.
 *
 * @param crps the members' CRPS in dBZ, over the number of cells
 * @param persistenceError the absolute error of the latest frame on the same cells
 * @param ranks how often the observation had each rank among the members, the lowest first
 * @param change from the lead before, in the first members, over the observed change
 * @param shareErrors by threshold, the squared error of the share of members that reach it
 * @param fitErrors by threshold, the squared error of the fitted probability
 */
record EnsembleSums(
    Ratio crps,
    double persistenceError,
    List<Double> ranks,
    StructureSums structure,
    Ratio change,
    List<Ratio> shareErrors,
    List<Ratio> fitErrors) {

  EnsembleSums plus(EnsembleSums other) {
    return new EnsembleSums(
        crps.plus(other.crps),
        persistenceError + other.persistenceError,
        ScoreSums.sums(ranks, other.ranks, Double::sum),
        structure.plus(other.structure),
        change.plus(other.change),
        ScoreSums.sums(shareErrors, other.shareErrors, Ratio::plus),
        ScoreSums.sums(fitErrors, other.fitErrors, Ratio::plus));
  }

  /** The continuous ranked probability score of some members, which must be sorted. */
  static double crps(double[] sorted, double observed) {
    int count = sorted.length;
    double sum = 0;
    for (int k = 0; k < count; k++) {
      // The second term adds up to half the mean difference between two members.
      sum += Math.abs(sorted[k] - observed) - sorted[k] * (2.0 * k - count + 1) / count;
    }
    return sum / count;
  }
}
