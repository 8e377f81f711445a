package io.echocast.training;

import ai.djl.ndarray.NDArray;
import io.echocast.nets.Generator;
import io.echocast.nets.Losses;
import java.util.List;

/** What a generator is asked for, apart from fooling the discriminator. */
enum Objective {
  /** Equation 7 of Wang et al. (2025): Table 2's weighted error, summed over an image. */
  TABLE_2,

  /**
   * Table 2's error as a weighted mean, less a soft CSI, plus the error of the areas that calibrate
   * the forecast. The weighted error alone gives a network that loses to extrapolation.
   */
  SKILL;

  /** {@code detail} is the weight of the error in detail, which keeps a blur from being best. */
  NDArray loss(Generator.Output output, Batch batch, Batch.Targets targets, float detail) {
    NDArray error = Losses.weightedError(output.image(), targets.observed(), targets.weights());
    if (this == TABLE_2) {
      return Losses.times(1f / batch.futures().size(), error);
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
