package io.echocast.products;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How well the probabilities of one threshold match what happened, pooled over cells and leads. */
public final class Reliability {
  private static final int BINS = 10;
  private static final int STRIDE = 2;

  private final double threshold;
  private final long[] cells = new long[BINS];
  private final long[] events = new long[BINS];
  private final double[] chances = new double[BINS];
  private double squaredError;
  private long wrong;

  /** A tenth of the range of probability: its mean forecast, and the observed frequency. */
  public record Bin(double forecast, double observed, long cells) {}

  public Reliability(double threshold) {
    this.threshold = threshold;
  }

  /** Scores every second row and column of a lead in dBZ against the frame of its valid time. */
  public void add(Probability probability, Lead lead, Field observed, double cellMetres) {
    Field chance = probability.sampled(lead, threshold, cellMetres, STRIDE);
    for (int r = 0; r < chance.rows(); r++) {
      for (int c = 0; c < chance.columns(); c++) {
        float seen = observed.at(r * STRIDE, c * STRIDE);
        if (!Float.isNaN(seen + chance.at(r, c))) {
          add(
              chance.at(r, c),
              lead.values().at(r * STRIDE, c * STRIDE) >= threshold,
              seen >= threshold);
        }
      }
    }
  }

  void add(double chance, boolean said, boolean happened) {
    int bin = Math.min(BINS - 1, (int) (chance * BINS));
    double error = chance - (happened ? 1 : 0);
    cells[bin]++;
    events[bin] += happened ? 1 : 0;
    chances[bin] += chance;
    squaredError += error * error;
    wrong += said == happened ? 0 : 1;
  }

  public double threshold() {
    return threshold;
  }

  /** The mean squared error of the probabilities. */
  public double brier() {
    return squaredError / total(cells);
  }

  /** The Brier score of the forecast itself, read as a yes or a no. */
  public double yesNoBrier() {
    return wrong / total(cells);
  }

  /** The Brier score of always forecasting the event's frequency in the scored cells. */
  public double climateBrier() {
    double frequency = total(events) / total(cells);
    return frequency * (1 - frequency);
  }

  /** The bins that hold any cells. */
  public List<Bin> bins() {
    return IntStream.range(0, BINS)
        .filter(bin -> cells[bin] > 0)
        .mapToObj(
            bin ->
                new Bin(chances[bin] / cells[bin], (double) events[bin] / cells[bin], cells[bin]))
        .toList();
  }

  private static double total(long[] counts) {
    return (double) Arrays.stream(counts).sum();
  }
}
