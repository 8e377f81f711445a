package io.echocast.verification;

import io.echocast.grid.InputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a verification measures.
 *
 * @param fssScalesKm the sides of the squares of the fractions skill score; empty to skip it
 * @param ssim whether to compute the structural similarity
 * @param minCoverage an event is scored at a threshold only if this share of its cells reach it
 * @param craThreshold the edge of the contiguous rain areas; null to skip them
 * @param members the ensemble to draw and score; null for none
 */
public record Protocol(
    List<Threshold> thresholds,
    List<Double> fssScalesKm,
    boolean ssim,
    double minCoverage,
    @Nullable Threshold craThreshold,
    @Nullable Members members) {
  public static final double DEFAULT_MIN_COVERAGE = 0.001;

  /** The size of an ensemble, and the seed of its noise. */
  public record Members(int count, long seed) {
    public static final long DEFAULT_SEED = 1;

    private static final int MOST = 64;

    public Members {
      if (count < 1 || count > MOST) {
        throw new InputException("'members' must be from 1 to " + MOST + ".");
      }
    }
  }

  /** Without contiguous rain areas or an ensemble. */
  public Protocol(
      List<Threshold> thresholds, List<Double> fssScalesKm, boolean ssim, double minCoverage) {
    this(thresholds, fssScalesKm, ssim, minCoverage, null, null);
  }
}
