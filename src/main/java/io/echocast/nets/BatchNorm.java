package io.echocast.nets;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import java.util.Arrays;

/** Batch normalisation (Ioffe and Szegedy, 2015). */
final class BatchNorm {
  private final Weights weights;
  private final NDArray scale;
  private final NDArray shift;
  private final NDArray mean;
  private final NDArray variance;

  BatchNorm(Weights weights, String name, int channels) {
    this.weights = weights;
    scale = weights.learn(name + ".scale", (values, random) -> Arrays.fill(values, 1), channels);
    shift = weights.learn(name + ".shift", (values, random) -> {}, channels);
    mean = weights.keep(name + ".mean", values -> {}, channels);
    variance = weights.keep(name + ".variance", values -> Arrays.fill(values, 1), channels);
  }

  /** The factor and the offset of each channel that it comes to once training is over. */
  NDList affine(NDManager scope) {
    return Frozen.SCRIPT.call(scope, "affine", scale, shift, mean, variance);
  }

  NDArray apply(NDArray x) {
    return Ops.apply(
        "norm",
        x,
        scale,
        shift,
        mean,
        variance,
        Ops.constant(weights.isLearningStatistics() ? 1 : 0));
  }
}
