package io.echocast.verification;

import io.echocast.grid.Field;

/**
 * The observed cells, counted by whether a threshold was forecast and observed. An undefined score
 * is NaN.
 */
public record Contingency(long hits, long misses, long falseAlarms, long correctNegatives) {
  /** Nothing counted. */
  public static final Contingency NONE = new Contingency(0, 0, 0, 0);

  /** Counts the cells that have an observation. A missing forecast is no event. */
  public static Contingency of(Field forecast, Field observed, float dbz) {
    float[] f = forecast.values();
    float[] o = observed.values();
    int cells = 0;
    int predicted = 0;
    int seen = 0;
    int hits = 0;
    for (int i = 0; i < o.length; i++) {
      if (!Float.isNaN(o[i])) {
        int forecastHere = f[i] >= dbz ? 1 : 0;
        int seenHere = o[i] >= dbz ? 1 : 0;
        cells++;
        predicted += forecastHere;
        seen += seenHere;
        hits += forecastHere & seenHere;
      }
    }
    return new Contingency(hits, seen - hits, predicted - hits, cells - predicted - seen + hits);
  }

  public Contingency plus(Contingency other) {
    return new Contingency(
        hits + other.hits,
        misses + other.misses,
        falseAlarms + other.falseAlarms,
        correctNegatives + other.correctNegatives);
  }

  /** The cells where the event was seen. */
  public long observed() {
    return hits + misses;
  }

  /** Probability of detection. */
  public double pod() {
    return ratio(hits, observed());
  }

  /** False alarm ratio. */
  public double far() {
    return ratio(falseAlarms, hits + falseAlarms);
  }

  /** Critical success index. */
  public double csi() {
    return ratio(hits, observed() + falseAlarms);
  }

  /** Heidke skill score. */
  public double hss() {
    double chance =
        (double) observed() * (misses + correctNegatives)
            + (double) (hits + falseAlarms) * (falseAlarms + correctNegatives);
    double agreement = (double) hits * correctNegatives - (double) misses * falseAlarms;
    return chance == 0 ? Double.NaN : 2 * agreement / chance;
  }

  /** Forecast area over observed area. */
  public double bias() {
    return ratio(hits + falseAlarms, observed());
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? Double.NaN : (double) part / whole;
  }
}
