package io.echocast.verification;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Percentile intervals from events drawn with replacement. Every score gets the same draws. */
final class Bootstrap {
  private static final int DRAWS = 1000;

  private final int[] all;
  private final int[][] draws;

  Bootstrap(int events) {
    all = IntStream.range(0, events).toArray();
    SplittableRandom random = new SplittableRandom(0);
    draws = new int[events < 2 ? 0 : DRAWS][];
    Arrays.setAll(draws, draw -> random.ints(events, 0, events).toArray());
  }

  /** The mean of one value for each event, leaving out those that are NaN. */
  @Nullable Estimate mean(double[] byEvent) {
    return meanOfMeans(List.of(byEvent));
  }

  /** The mean over several scores of each one's mean over events. */
  @Nullable Estimate meanOfMeans(List<double[]> scores) {
    double value = statistic(scores, all);
    if (Double.isNaN(value)) {
      return null;
    }
    long scored =
        Arrays.stream(all).filter(e -> !Double.isNaN(statistic(scores, new int[] {e}))).count();
    if (scored < 2) {
      return new Estimate(value, null, null);
    }
    double[] drawn =
        Arrays.stream(draws)
            .mapToDouble(events -> statistic(scores, events))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int tail = (int) (0.025 * drawn.length);
    return new Estimate(value, drawn[tail], drawn[drawn.length - 1 - tail]);
  }

  private static double statistic(List<double[]> scores, int[] events) {
    double means = 0;
    int defined = 0;
    for (double[] score : scores) {
      double sum = 0;
      int count = 0;
      for (int event : events) {
        if (!Double.isNaN(score[event])) {
          sum += score[event];
          count++;
        }
      }
      if (count > 0) {
        means += sum / count;
        defined++;
      }
    }
    return means / defined;
  }
}
