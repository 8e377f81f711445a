package io.echocast.nets.torch;

import ai.djl.ndarray.NDArray;
import io.echocast.grid.Frame;
import java.util.List;

/**
 * The losses. Images are [N, 1, rows, columns] in units of 70 dBZ; {@code known} is 1 where there
 * is an observation and 0 elsewhere. Each result is one number.
 */
public final class Losses {
  /**
   * The loss weights in Table 2 of Wang et al. (2025): one row for each lead, one column for each
   * 15 dBZ class of the observed value.
   */
  private static final int[][] TABLE_2 = {
    {1, 1, 4, 10, 20},
    {2, 2, 8, 20, 40},
    {3, 3, 12, 30, 60},
    {4, 4, 16, 40, 80},
    {5, 5, 20, 50, 100},
    {6, 8, 25, 60, 120},
    {7, 10, 30, 70, 140},
    {8, 11, 35, 80, 160},
    {9, 12, 40, 90, 180},
    {10, 13, 45, 100, 200},
    {11, 14, 50, 110, 230},
    {12, 16, 56, 120, 250},
    {13, 17, 72, 130, 270},
    {14, 18, 78, 150, 290},
    {15, 19, 84, 170, 300},
    {16, 21, 90, 180, 320},
    {17, 22, 100, 190, 350},
    {18, 23, 110, 200, 380},
    {19, 24, 120, 220, 380},
    {20, 25, 135, 230, 400},
  };

  private Losses() {}

  /** A discriminator's logits of "this was observed", for an observed batch and a generated one. */
  public record Logits(NDArray onObserved, NDArray onGenerated) {}

  /**
   * Table 2's weight for a lead from 1 to 20. Each class includes its upper bound, and the first
   * class also includes 0 dBZ.
   */
  public static int weight(int lead, float dbz) {
    return TABLE_2[lead - 1][Math.max(0, Math.min(4, (int) Math.ceil(dbz / 15) - 1))];
  }

  /** Equation 7: the sum of w (|error| + error squared). */
  public static NDArray weightedError(NDArray forecast, NDArray observed, NDArray weights) {
    return Ops.apply("weighted_error", forecast, observed, weights);
  }

  /** The sum of w (error squared). */
  public static NDArray squaredError(NDArray forecast, NDArray observed, NDArray weights) {
    return Ops.apply("squared_error", forecast, observed, weights);
  }

  /**
   * A differentiable critical success index (CSI), in which a sigmoid replaces the threshold on the
   * forecast. It is averaged over thresholds and over equal groups of images.
   *
   * @param softness the sigmoid's scale, in dB
   * @param slack a number of cells added to each denominator, so that an image with a few wet cells
   *     counts for less than one with a storm
   */
  public static NDArray softCsi(
      NDArray forecast,
      NDArray observed,
      NDArray known,
      List<Float> dbz,
      int groups,
      float softness,
      float slack) {
    return Ops.apply(
        "soft_csi",
        forecast,
        observed,
        known,
        thresholds(forecast, dbz),
        Ops.constant(groups),
        Ops.constant(softness / Frame.MAX_DBZ),
        Ops.constant(slack));
  }

  /** The mean cross-entropy of {@code Generator.Output.areas} against the observed shares. */
  public static NDArray areaError(NDArray areas, NDArray shares, NDArray known) {
    return Ops.apply("area_error", areas, shares, known);
  }

  /** Equation 5: BCE(real, 1) + BCE(fake, 0). */
  public static NDArray discriminator(Logits logits) {
    return crossEntropy(logits.onObserved(), 1).add(crossEntropy(logits.onGenerated(), 0));
  }

  /** The first term of equation 6: BCE(fake, 1). */
  public static NDArray adversarial(Logits logits) {
    return crossEntropy(logits.onGenerated(), 1);
  }

  /**
   * The mean of the squared logarithm of (forecast roughness / observed roughness). An image's
   * roughness is the sum of squared differences between neighbouring cells, with values under 15
   * dBZ raised to 15 dBZ.
   */
  public static NDArray detailError(NDArray forecast, NDArray observed, NDArray known) {
    // The slack, added to both sides of the ratio, is about the roughness of one small shower. It
    // keeps the loss moderate when a forecast misses such a shower.
    float slack = forecast.getShape().slice(2).size() / 10_000f;
    return Ops.apply(
        "log_ratio_error",
        roughness(forecast, known),
        roughness(observed, known),
        Torch.array(forecast.getManager(), new float[] {slack}));
  }

  private static NDArray roughness(NDArray image, NDArray known) {
    return Ops.apply(
        "roughness", Ops.apply("floor", image, Ops.constant(15 / Frame.MAX_DBZ)), known);
  }

  /** A loss times a number. */
  public static NDArray times(float factor, NDArray loss) {
    return Ops.apply("scaled", loss, Torch.array(loss.getManager(), new float[] {factor}));
  }

  private static NDArray crossEntropy(NDArray logits, float label) {
    return Ops.apply("cross_entropy", logits, Ops.constant(label));
  }

  private static NDArray thresholds(NDArray beside, List<Float> dbz) {
    float[] scaled = new float[dbz.size()];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = dbz.get(k) / Frame.MAX_DBZ;
    }
    return Torch.array(beside.getManager(), scaled, scaled.length);
  }
}
