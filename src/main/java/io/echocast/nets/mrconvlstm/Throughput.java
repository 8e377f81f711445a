package io.echocast.nets.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import io.echocast.nets.torch.Conv;
import io.echocast.nets.torch.Hardware;
import io.echocast.nets.torch.InferenceThreads;
import io.echocast.nets.torch.Torch;
import io.echocast.nets.torch.WeightSet;
import io.echocast.nets.torch.Weights;
import java.util.Collections;
import java.util.function.Supplier;

/** How much arithmetic MR-DCGAN's forecasts have done, and how much the device can do. */
public final class Throughput {
  private static final int SIDE = 128;
  private static final int CHANNELS = 32;
  private static final int ROUNDS = 8;
  private static final int CALLS = 20;

  private Throughput() {}

  /** The floating-point operations of the convolutions so far, in this process. */
  public static long operations() {
    return FrozenLayers.OPERATIONS.sum();
  }

  /**
   * Measures the operations a second of nothing but large convolutions, on all cores at once: 3 x 3
   * from 64 to 128 channels on 128 x 128 cells, the best of eight rounds.
   */
  public static double convolutionRate() {
    Hardware hardware = Torch.hardware();
    try (Weights weights = new Weights(WeightSet.EMPTY, 1, hardware);
        FrozenLayers frozen = new FrozenLayers(hardware)) {
      FrozenLayers.Layer layer =
          frozen.layer(Conv.same(weights, "test", 2 * CHANNELS, 4 * CHANNELS));
      Supplier<Long> work = () -> convolve(hardware, layer);
      double best = 0;
      for (int round = 0; round < ROUNDS; round++) {
        long began = System.nanoTime();
        long done =
            InferenceThreads.all(Collections.nCopies(InferenceThreads.COUNT, work)).stream()
                .mapToLong(n -> n)
                .sum();
        best = Math.max(best, done * 1e9 / (System.nanoTime() - began));
      }
      return best;
    }
  }

  private static long convolve(Hardware hardware, FrozenLayers.Layer layer) {
    try (NDManager scope = hardware.scope()) {
      NDArray x = layer.accept(scope, scope.ones(new Shape(1, 2 * CHANNELS, SIDE, SIDE)));
      for (int call = 0; call < CALLS; call++) {
        layer.apply(scope, x).close();
      }
      // Reading a value waits for a GPU to finish.
      Torch.values(scope.ones(new Shape(1)));
      return 2L * CALLS * layer.kernel().size() * SIDE * SIDE;
    }
  }
}
