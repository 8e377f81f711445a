package io.echocast.training.loop;

import org.jspecify.annotations.Nullable;

/** Follows a stage, on the thread that runs it. */
@FunctionalInterface
public interface TrainingListener {
  /**
   * One step's outcome.
   *
   * @param step the steps done, of at most {@code steps}
   * @param loss the generator's loss on this step's batch, without the adversarial term
   * @param discriminatorLoss null in a stage without a discriminator
   * @param validationLoss null except on the steps that validate, and write a checkpoint
   */
  record Progress(
      String stage,
      int step,
      int steps,
      double loss,
      @Nullable Double discriminatorLoss,
      @Nullable Double validationLoss) {}

  /**
   * Called after every step. Throw from it to stop the stage: the exception comes out of {@code
   * TrainingRun.run}, and the last checkpoint stays.
   */
  void progress(Progress progress);
}
