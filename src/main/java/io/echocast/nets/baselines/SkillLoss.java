package io.echocast.nets.baselines;

import static io.echocast.nets.baselines.BaselineOps.SCRIPT;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.Frame;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.Torch;

/**
 * A loss that keeps a forecast from fading or spreading: an error in the area of echo, less the
 * critical success index (CSI). An error in each cell cannot do that. The absolute error is least
 * for the median outcome, which is no rain wherever the chance of rain is under a half.
 */
public final class SkillLoss {
  private static final float AREA_WEIGHT = 0.6f;

  /** The scale of the sigmoid that gives a threshold its gradient, in dB. */
  private static final float SOFTNESS = 2.5f;

  /** The share of a group's cells added to each denominator, so that a few cells count little. */
  private static final float SLACK = 0.002f;

  private static final int THRESHOLDS = 4;
  private static final float LOWEST_DBZ = 15;
  private static final float THRESHOLD_STEP = 7;

  private SkillLoss() {}

  /**
   * The mean of 0.6 ((F - O) / (F + O))^2 - CSI over groups of images and four thresholds, where F
   * and O are the forecast and the observed area.
   *
   * @param forecast [N, T, rows, columns] in units of 70 dBZ
   * @param observed the same, with 0 where {@code known} is 0
   * @param groups the number of equal runs of consecutive images that are scored apart
   * @param jitter from 0 to 1. It raises the thresholds of 15, 22, 29 and 36 dBZ by up to 7 dB, so
   *     that no intensity is favoured
   */
  public static NDArray of(
      NDArray forecast, NDArray observed, NDArray known, int groups, float jitter) {
    NDManager scope = forecast.getManager();
    float[] thresholds = new float[THRESHOLDS];
    for (int k = 0; k < THRESHOLDS; k++) {
      thresholds[k] = (LOWEST_DBZ + THRESHOLD_STEP * (k + jitter)) / Frame.MAX_DBZ;
    }
    NDArray counted = grouped(known, groups);
    NDList counts =
        SCRIPT.call(
            scope,
            "contingency",
            grouped(forecast, groups),
            grouped(observed, groups),
            counted,
            Torch.array(scope, thresholds, THRESHOLDS),
            Ops.constant(SOFTNESS / Frame.MAX_DBZ));
    return SCRIPT.apply(
        "skill_loss",
        counts.get(0),
        counts.get(1),
        counts.get(2),
        Torch.array(scope, new float[] {SLACK * counted.getShape().get(2)}),
        Ops.constant(AREA_WEIGHT));
  }

  private static NDArray grouped(NDArray images, int groups) {
    return SCRIPT.apply("grouped", images, Ops.constant(groups));
  }
}
