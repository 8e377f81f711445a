package io.echocast.training.loop;

/** Training left the finite numbers, or its loss ran away. Running it again would not help. */
public final class DivergenceException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DivergenceException(String stage, int step, String symptom) {
    super(
        "Training diverged in the stage '"
            + stage
            + "' at step "
            + step
            + ": "
            + symptom
            + ". Lower the learning rate.");
  }
}
