package io.echocast.verification;

/** Two sums whose quotient is a score, kept apart so that forecasts can be pooled. */
record Ratio(double part, double whole) {
  static final Ratio NONE = new Ratio(0, 0);

  Ratio plus(Ratio other) {
    return new Ratio(part + other.part, whole + other.whole);
  }

  /** NaN if undefined. */
  double value() {
    return whole == 0 ? Double.NaN : part / whole;
  }
}
