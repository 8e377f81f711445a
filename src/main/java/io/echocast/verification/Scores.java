package io.echocast.verification;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every score of one method, for one lead or for all. Null is undefined, or not asked for.
 *
 * @param csi the mean of the thresholds' CSI
 * @param mae in dBZ
 * @param mse in dBZ squared
 * @param detail the root mean square cell-to-cell difference, forecast over observed; 1 is right
 * @param structure how well the forecast's variance matches the observed at every scale, up to 1
 * @param ensemble null unless members were asked for and the method draws them
 */
public record Scores(
    @Nullable Estimate csi,
    @Nullable Estimate ssim,
    @Nullable Estimate mae,
    @Nullable Estimate mse,
    @Nullable Estimate detail,
    @Nullable Estimate structure,
    List<AtThreshold> thresholds,
    @Nullable RainAreas cra,
    @Nullable EnsembleScores ensemble) {

  /**
   * The scores of forecasting one threshold.
   *
   * @param events how many events have a CSI here
   * @param counts pooled over all events, including those with too little echo to be scored here
   */
  public record AtThreshold(
      String threshold,
      int events,
      @Nullable Estimate pod,
      @Nullable Estimate far,
      @Nullable Estimate csi,
      @Nullable Estimate hss,
      @Nullable Estimate bias,
      List<AtScale> fss,
      Contingency counts) {}

  /**
   * The error in contiguous rain areas, and its three shares, which add up to 1.
   *
   * @param mse in dBZ squared
   */
  public record RainAreas(
      String threshold,
      @Nullable Estimate mse,
      @Nullable Estimate displacement,
      @Nullable Estimate volume,
      @Nullable Estimate pattern) {}

  /** The fractions skill score for squares of one size. */
  public record AtScale(double scaleKm, @Nullable Estimate score) {}
}
