package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;

/** The adversary of a {@link SequenceNetwork}. Futures are 0 where nothing was observed. */
public interface Critic {
  /** How many updates it has had once the generator has had {@code steps}. */
  int updatesAfter(int steps);

  /** Its own loss in an update, counted from 1. */
  NDArray loss(NDArray past, NDArray observed, NDArray generated, int update);

  /** The generator's loss for a future that is seen through. */
  NDArray objection(NDArray past, NDArray generated);
}
