package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;

/**
 * A network that maps past radar frames directly to future ones. Echo is in units of 70 dBZ, and no
 * data is 0. Each reads ten frames and forecasts twenty, even where its paper uses other lengths.
 */
public interface SequenceNetwork {
  /**
   * Maps [N, 10, rows, columns] to [N, 20, rows, columns]. The sides must be multiples of {@code
   * Encoder.STRIDE}. The result is not clipped: the loss and the caller apply the final ReLU,
   * because a network whose output starts negative would get no gradient through it.
   */
  NDArray forecast(NDArray past);
}
