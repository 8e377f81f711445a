package io.echocast.nets.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import java.util.ArrayList;
import java.util.List;

/**
 * Adam (Kingma and Ba, 2015) with decoupled weight decay and a bound on the gradient's norm. DJL's
 * own cannot be checkpointed, clips only positive gradients, and needs its one collector a JVM.
 */
public final class Adam implements AutoCloseable {
  private static final float BETA_2 = 0.99f;
  private static final float LARGEST_NORM = 1;

  private final List<NDArray> weights = new ArrayList<>();
  private final List<NDArray> means = new ArrayList<>();
  private final List<NDArray> squares = new ArrayList<>();
  private final Weights moments;
  private final float beta1;
  private final float decay;

  /** Optimises the networks' weights, from an earlier {@link #snapshot} unless that is empty. */
  public Adam(List<Weights> networks, float beta1, float decay, WeightSet earlier) {
    this.moments = new Weights(earlier, 0);
    this.beta1 = beta1;
    this.decay = decay;
    for (Weights network : networks) {
      for (NDArray weight : network.learned()) {
        weight.setRequiresGradient(true);
        means.add(
            moments.keep("mean." + weights.size(), values -> {}, weight.getShape().getShape()));
        squares.add(
            moments.keep("square." + weights.size(), values -> {}, weight.getShape().getShape()));
        weights.add(weight);
      }
    }
  }

  /**
   * Takes step {@code number}, counted from 1, down the loss. No other network's weights change.
   *
   * @return the gradient's norm before it was bounded
   */
  public float step(NDArray loss, int number, float rate) {
    NDList gradients = Ops.callOnLists("gradients", loss, List.of(weights));
    NDArray settings =
        Torch.array(
            loss.getManager(), new float[] {rate, beta1, BETA_2, number, decay, LARGEST_NORM}, 6);
    return Ops.callOnLists("adam", settings, List.of(weights, gradients, means, squares))
        .head()
        .getFloat();
  }

  public WeightSet snapshot() {
    return moments.snapshot();
  }

  @Override
  public void close() {
    moments.close();
  }
}
