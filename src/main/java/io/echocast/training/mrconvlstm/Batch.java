package io.echocast.training.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.Frame;
import io.echocast.nets.mrconvlstm.Encoder;
import io.echocast.nets.mrconvlstm.Generator;
import io.echocast.nets.torch.Losses;
import io.echocast.nets.torch.Torch;
import java.util.List;

/**
 * The examples of one step: some pasts, each followed to as many leads.
 *
 * @param jitter a random number from 0 to 1
 */
public record Batch(List<Encoder.Input> pasts, List<Future> futures, float jitter) {
  /** A generator's input, and the dBZ then observed, with NaN for no data. */
  public record Future(int lead, Generator.Input input, float[] observed) {}

  /**
   * The observations as the losses take them, with Table 2's weights and each level's share of a
   * block.
   */
  public record Targets(
      NDArray observed, NDArray known, NDArray weights, NDArray shares, float totalWeight) {}

  List<Generator.Input> inputs() {
    return futures.stream().map(Future::input).toList();
  }

  Targets targets(NDManager scope) {
    Generator.Input first = futures.get(0).input;
    int cells = first.rows() * first.columns();
    float[] observed = new float[futures.size() * cells];
    float[] known = new float[observed.length];
    float[] weights = new float[observed.length];
    double total = 1;
    int at = 0;
    for (Future future : futures) {
      for (float dbz : future.observed) {
        if (!Float.isNaN(dbz)) {
          observed[at] = dbz / Frame.MAX_DBZ;
          known[at] = 1;
          weights[at] = Losses.weight(future.lead, dbz);
          total += weights[at];
        }
        at++;
      }
    }
    long[] shape = {futures.size(), 1, first.rows(), first.columns()};
    return new Targets(
        Torch.array(scope, observed, shape),
        Torch.array(scope, known, shape),
        Torch.array(scope, weights, shape),
        Torch.array(
            scope,
            futures.stream().map(Batch::shares).toList(),
            futures.size(),
            Generator.LEVELS.size(),
            first.rows() / 4,
            first.columns() / 4),
        (float) total);
  }

  private static float[] shares(Future future) {
    int columns = future.input.columns();
    int blocks = future.observed.length / 16;
    float[] shares = new float[Generator.LEVELS.size() * blocks];
    for (int i = 0; i < future.observed.length; i++) {
      for (int level = 0;
          level < Generator.LEVELS.size() && future.observed[i] >= Generator.LEVELS.get(level);
          level++) {
        shares[level * blocks + i / columns / 4 * (columns / 4) + i % columns / 4] += 1f / 16;
      }
    }
    return shares;
  }
}
