package io.echocast.nets.torch;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;

/** Batch normalisation (Ioffe and Szegedy, 2015). */
public final class BatchNorm {
  private final Weights weights;
  private final NDArray scale;
  private final NDArray shift;
  private final NDArray mean;
  private final NDArray variance;

  public BatchNorm(Weights weights, String name, int channels) {
    this.weights = weights;
    scale = weights.learn(name + ".scale", (values, random) -> Arrays.fill(values, 1), channels);
    shift = weights.learn(name + ".shift", (values, random) -> {}, channels);
    mean = weights.keep(name + ".mean", values -> {}, channels);
    variance = weights.keep(name + ".variance", values -> Arrays.fill(values, 1), channels);
  }

  /** The scale, shift, running mean and running variance, each with one value a channel. */
  public NDArray[] parameters() {
    return new NDArray[] {scale, shift, mean, variance};
  }

  public NDArray apply(NDArray x) {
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
