package io.echocast.products;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The 10, 50 and 90 % quantiles of an amount over the members of an ensemble. */
public record Quantiles(double p10, double p50, double p90) {

  /** Of the values that a function gives for the members, which are counted from 0. */
  static Quantiles of(int members, IntToDoubleFunction value) {
    float[] sorted = new float[members];
    for (int k = 0; k < members; k++) {
      sorted[k] = (float) value.applyAsDouble(k);
    }
    Arrays.sort(sorted);
    return new Quantiles(
        ReplyNumbers.rounded(at(sorted, 0.1)),
        ReplyNumbers.rounded(at(sorted, 0.5)),
        ReplyNumbers.rounded(at(sorted, 0.9)));
  }

  /** A quantile of sorted values, linear between them: 0 gives the lowest and 1 the highest. */
  public static float at(float[] sorted, double quantile) {
    double rank = quantile * (sorted.length - 1);
    int below = (int) rank;
    int above = Math.min(below + 1, sorted.length - 1);
    return (float) (sorted[below] + (rank - below) * (sorted[above] - sorted[below]));
  }
}
