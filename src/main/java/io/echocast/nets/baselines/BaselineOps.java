package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.Script;

/** The operators of {@code baselines.torchscript}, which is loaded when first used. */
public final class BaselineOps {
  static final Script SCRIPT = new Script("baselines");

  private BaselineOps() {}

  /** One in every {@code stride} rows and columns of some images, from the first. */
  public static NDArray thinned(NDArray images, int stride) {
    return SCRIPT.apply("thinned", images, Ops.constant(stride));
  }
}
