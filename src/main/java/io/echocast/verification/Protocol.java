package io.echocast.verification;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a verification measures.
 *
 * @param fssScalesKm the sides of the squares of the fractions skill score; none skips it
 * @param ssim whether to work out SSIM
 * @param minCoverage an event sits out a threshold that less than this share of its cells reach
 * @param craThreshold what bounds the contiguous rain areas; null skips them
 */
public record Protocol(
    List<Threshold> thresholds,
    List<Double> fssScalesKm,
    boolean ssim,
    double minCoverage,
    @Nullable Threshold craThreshold) {
  /** Without contiguous rain areas. */
  public Protocol(
      List<Threshold> thresholds, List<Double> fssScalesKm, boolean ssim, double minCoverage) {
    this(thresholds, fssScalesKm, ssim, minCoverage, null);
  }
}
