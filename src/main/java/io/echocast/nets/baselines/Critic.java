package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;

/**
 * The discriminator that a {@link SequenceNetwork} is trained against. The future frames that it is
 * given are 0 where nothing was observed.
 */
public interface Critic {
  /** How many updates the critic should have had after this many generator steps. */
  int updatesAfter(int steps);

  /** The critic's loss in the given update, counted from 1. */
  NDArray loss(NDArray past, NDArray observed, NDArray generated, int update);

  /**
   * The generator's adversarial loss, which is high when the critic recognises the frames as
   * generated.
   */
  NDArray objection(NDArray past, NDArray generated);
}
