package io.echocast.nets.mrdcgan;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.Field;
import io.echocast.nets.torch.Torch;
import java.util.List;

/**
 * The encoder's state for one sequence, from which any threads may generate leads. It holds PyTorch
 * memory until it is closed.
 */
public final class EncodedSequence implements AutoCloseable {
  /**
   * One lead, in Java's memory.
   *
   * @param planes see {@link Generator}
   * @param motion four planes at 1/16 of the resolution: the columns and the rows that the air has
   *     come, and those of its last step
   */
  public record Generated(List<Field> planes, List<Field> motion) {}

  private final MrDcgan networks;
  private final NDManager home;
  private final Encoder.State state;

  /** Runs the encoder. */
  public EncodedSequence(MrDcgan networks, NetworkInput input, int lastLead) {
    this.networks = networks;
    try (NDManager scope = networks.scope()) {
      state = networks.encoder().encode(scope, List.of(input), lastLead);
      home = networks.scope();
      List<NDArray> kept =
          List.of(
              state.moving(),
              state.standing(),
              state.surrounding(),
              state.coverage(),
              state.displacements(),
              state.conditions());
      kept.forEach(array -> array.attach(home));
    }
  }

  /** Runs the generator of a lead, counted from 1. */
  public Generated generate(int lead) {
    try (NDManager scope = networks.scope()) {
      NDArray leads = Torch.array(scope, new float[] {lead}, 1, 1);
      Generator.Output output = networks.generator(lead).generate(scope, state, leads);
      return new Generated(Planes.split(output.planes()), Planes.split(output.displacements()));
    }
  }

  @Override
  public void close() {
    home.close();
  }
}
