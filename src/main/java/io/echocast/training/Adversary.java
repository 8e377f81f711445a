package io.echocast.training;

import ai.djl.ndarray.NDArray;
import io.echocast.nets.Adam;
import io.echocast.nets.Architecture;
import io.echocast.nets.Discriminator;
import io.echocast.nets.Losses;
import io.echocast.nets.WeightSet;
import io.echocast.nets.Weights;
import java.util.List;

/** A discriminator and its optimiser. */
final class Adversary implements AutoCloseable {
  private final Weights weights;
  private final Discriminator discriminator;
  private final Adam adam;

  /** From stored weights and optimiser state; either may be empty. */
  Adversary(Architecture architecture, WeightSet stored, WeightSet moments, long seed) {
    weights = new Weights(stored, seed);
    weights.learnStatistics(true);
    discriminator = new Discriminator(weights, architecture);
    adam = new Adam(List.of(weights), 0.5f, 0, moments);
  }

  /** Takes one step at telling a forecast from the observations, and gives its loss. */
  float learn(NDArray forecast, Batch.Targets targets, int step, float rate) {
    NDArray loss =
        Losses.discriminator(
            discriminator.judge(targets.observed(), forecast.stopGradient(), targets.known()));
    adam.step(loss, step, rate);
    return loss.getFloat();
  }

  /** The generator's loss for a forecast that is seen through. */
  NDArray objection(NDArray forecast, Batch.Targets targets) {
    return Losses.adversarial(discriminator.judge(targets.observed(), forecast, targets.known()));
  }

  WeightSet snapshot() {
    return weights.snapshot();
  }

  WeightSet moments() {
    return adam.snapshot();
  }

  @Override
  public void close() {
    adam.close();
    weights.close();
  }
}
