package io.echocast.training.mrconvlstm;

import ai.djl.ndarray.NDArray;
import io.echocast.nets.baselines.SkillLoss;
import io.echocast.nets.mrconvlstm.Generator;
import io.echocast.nets.torch.Losses;
import java.util.List;

/** What a generator is asked for, apart from fooling the discriminator. */
public enum Objective {
  /** Equation 7 of Wang et al. (2025): Table 2's weighted error, summed over an image. */
  TABLE_2,

  /**
   * Table 2's error as a weighted mean, less a soft CSI, plus the error of the areas that calibrate
   * the forecast. The weighted error alone gives a network that loses to extrapolation.
   */
  SKILL,

  /** Table 2's error as a weighted mean, plus {@link SkillLoss}, for an uncalibrated network. */
  TABLE_2_AND_SKILL,

  /**
   * Equations 11 and 14 of Zhang et al. (2022): the squared error, weighted by what was observed.
   */
  WEIGHTED_MSE,

  /** The mean absolute error plus the mean squared error, as in Jing et al. (2019). */
  RECONSTRUCTION;

  /** The weight of a paper's mean error beside {@link SkillLoss}. */
  public static final float ERROR_WEIGHT = 2;

  /** The weight of a cell's error, by its lead and its observed dBZ. */
  public int weight(int lead, float dbz) {
    return switch (this) {
      case TABLE_2, SKILL, TABLE_2_AND_SKILL -> Losses.weight(lead, dbz);
      case WEIGHTED_MSE -> dbz < 15 ? 1 : dbz < 30 ? 5 : dbz <= 40 ? 10 : 30;
      case RECONSTRUCTION -> 1;
    };
  }

  /** {@code detail} is the weight of the error in detail, which keeps a blur from being best. */
  public NDArray loss(Generator.Output output, Batch batch, Batch.Targets targets, float detail) {
    NDArray error = Losses.weightedError(output.image(), targets.observed(), targets.weights());
    if (this == TABLE_2) {
      return Losses.times(1f / batch.futures().size(), error);
    }
    if (this == TABLE_2_AND_SKILL) {
      return Losses.times(ERROR_WEIGHT / targets.totalWeight(), error)
          .add(
              SkillLoss.of(
                  output.image(),
                  targets.observed(),
                  targets.known(),
                  batch.pasts().size(),
                  batch.jitter()));
    }
    // The thresholds differ from batch to batch, so that no intensity is favoured.
    float lowest = 15 + 7 * batch.jitter();
    NDArray csi =
        Losses.softCsi(
            output.image(),
            targets.observed(),
            targets.known(),
            List.of(lowest, lowest + 7, lowest + 14, lowest + 21),
            batch.pasts().size(),
            2,
            60);
    NDArray skill =
        Losses.times(1 / targets.totalWeight(), error)
            .sub(csi)
            .add(
                Losses.times(
                    2, Losses.areaError(output.areas(), targets.shares(), targets.known())));
    return skill.add(
        Losses.times(
            detail, Losses.detailError(output.image(), targets.observed(), targets.known())));
  }
}
