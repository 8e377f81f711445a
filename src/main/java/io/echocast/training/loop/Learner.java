package io.echocast.training.loop;

import io.echocast.nets.torch.WeightSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the training loop teaches: networks that learn from batches of type {@code B}. */
public interface Learner<B> extends AutoCloseable {
  /** A step's losses. */
  record Outcome(float loss, @Nullable Double discriminatorLoss) {}

  /** Takes a step, counted from 1. */
  Outcome step(B batch, int step);

  /** The loss of the weights that {@link #result} gives, without any adversarial term. */
  double validate(List<B> batches);

  /** The weights to hand on. */
  WeightSet result();

  /** All that is needed to go on. */
  WeightSet state();

  @Override
  void close();
}
