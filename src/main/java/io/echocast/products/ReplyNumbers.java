package io.echocast.products;

import org.jspecify.annotations.Nullable;

/** Numbers as replies give them: to three decimals, and null for no data. */
final class ReplyNumbers {
  private ReplyNumbers() {}

  static double rounded(double value) {
    return Math.rint(value * 1000) / 1000;
  }

  static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : rounded(value);
  }
}
