package io.echocast.training.loop;

/**
 * How one stage of training runs.
 *
 * @param batch the examples a step
 * @param crop the side of an example, in cells
 * @param rate the highest step size
 * @param checkEvery the steps between validations, each of which writes a checkpoint
 * @param patience the validations without a gain after which the stage stops
 */
public record Schedule(
    String name,
    int steps,
    int batch,
    int crop,
    float rate,
    int checkEvery,
    int patience,
    Keep keep) {

  /**
   * Which weights a stage hands on. The validation loss is blind to what a discriminator teaches.
   */
  public enum Keep {
    /** Those with the lowest validation loss, which may be those that it began with. */
    BEST,
    /** The same, but not those that it began with. */
    BEST_TRAINED,
    /** Those of its last step. */
    LAST
  }

  /** The step size of a step counted from 1: a short warm-up, steady, then a linear decay. */
  public float rateAt(int step) {
    double warm = Math.min(1, step / Math.min(40, steps / 10.0));
    return (float) (rate * warm * Math.min(1, 0.02 + (1 - (double) step / steps) / 0.7));
  }
}
