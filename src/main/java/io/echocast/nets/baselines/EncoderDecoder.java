package io.echocast.nets.baselines;

import ai.djl.ndarray.NDArray;
import io.echocast.nets.torch.Conv;
import io.echocast.nets.torch.Deconv;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.Weights;
import java.util.ArrayList;
import java.util.List;

/**
 * The network of Zhang et al. (2022), section 3.2: three ConvLSTMs behind strided convolutions read
 * the past, and hand their states to three more, behind transposed convolutions, that draw the
 * future. The paper gives no sizes. Here the levels lie at 1/4, 1/8 and 1/16 of the resolution,
 * with 3 x 3 gates and leaky ReLUs between them. The peepholes of its equation 10 are left out:
 * with a weight for each cell they would tie a model to one grid.
 */
public final class EncoderDecoder implements SequenceNetwork {
  private record Level(Conv down, RecurrentLayer encoder, RecurrentLayer decoder, Deconv up) {}

  private final Conv stem;
  private final List<Level> levels = new ArrayList<>();
  private final Deconv head;

  public EncoderDecoder(Weights weights, List<Integer> widths) {
    int in = Math.max(2, widths.get(0) / 2);
    stem = Conv.halving(weights, "stem", 1, in);
    head = Deconv.doubling(weights, "head", in, 1);
    for (int k = 0; k < widths.size(); k++) {
      String name = "level" + k;
      int width = widths.get(k);
      int fromBelow = k == widths.size() - 1 ? 0 : width;
      levels.add(
          new Level(
              Conv.halving(weights, name + ".down", in, width),
              RecurrentLayer.lstm(weights, name + ".encoder", name, width, width, 4 << k),
              RecurrentLayer.lstm(weights, name + ".decoder", name, fromBelow, width, 4 << k),
              Deconv.doubling(weights, name + ".up", width, in)));
      in = width;
    }
  }

  @Override
  public NDArray forecast(NDArray past) {
    return RecurrentStep.unroll(
        past,
        now -> {
          if (now.isPast()) {
            encode(now);
          } else {
            now.emit(head.apply(decode(now, 0)));
          }
        });
  }

  private void encode(RecurrentStep now) {
    NDArray x = Ops.leaky(stem.apply(now.frame()));
    for (Level level : levels) {
      x = level.encoder.step(now, Ops.leaky(level.down.apply(x)));
    }
  }

  private NDArray decode(RecurrentStep now, int k) {
    Level level = levels.get(k);
    NDArray hidden =
        k == levels.size() - 1
            ? level.decoder.step(now)
            : level.decoder.step(now, decode(now, k + 1));
    return Ops.leaky(level.up.apply(hidden));
  }
}
