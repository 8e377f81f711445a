package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;

/**
 * A network from radar frames straight to radar frames. Echo is in units of 70 dBZ, and no data is
 * 0. Whatever lengths its paper has, it reads ten frames and gives twenty.
 */
public interface SequenceNetwork {
  /**
   * From [N, 10, rows, columns] to [N, 20, rows, columns], with sides that are multiples of {@code
   * Encoder.STRIDE}. The result is not clipped: a last ReLU is left to the loss and to the caller,
   * since one that starts closed would never learn.
   */
  NDArray forecast(NDArray past);
}
