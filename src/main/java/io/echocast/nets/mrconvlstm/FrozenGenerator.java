package io.echocast.nets.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import io.echocast.nets.mrconvlstm.FrozenLayers.Level;
import io.echocast.nets.torch.Ops;
import io.echocast.nets.torch.Torch;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The inference-only form of a trained {@link Generator}, for one patch. It stops at a quarter of
 * the resolution: the caller builds the full-resolution forecast from its {@link GeneratorPlanes}.
 */
public final class FrozenGenerator {
  private static final int OUTPUTS = 1 + Generator.BANDS + Generator.LEVELS.size();

  private final Generator trained;
  private final List<Level> levels;
  private final List<FrozenLayers.Layer> ups;
  private final FrozenLayers.Layer blend;
  private final NDArray headKernel;
  private final NDArray headBias;

  public FrozenGenerator(Generator trained, FrozenLayers frozen) {
    this.trained = trained;
    levels =
        trained.levels.stream()
            .map(
                level -> frozen.level(level.entry(), level.lstm(), level.norm(), level.attention()))
            .toList();
    ups = trained.ups.stream().map(frozen::layer).toList();
    blend = frozen.layer(trained.blend);
    float[] scales = new float[OUTPUTS];
    Arrays.fill(scales, Generator.AREA_LOGITS);
    Arrays.fill(scales, 1, 1 + Generator.BANDS, 1);
    scales[0] = Generator.CHANGE;
    float[] offsets = new float[OUTPUTS];
    System.arraycopy(Generator.FIRST_GAINS, 0, offsets, 1, Generator.BANDS);
    try (NDManager scope = frozen.scope()) {
      NDList heads =
          FrozenLayers.SCRIPT.call(
              scope,
              "join_heads",
              trained.controls.kernel(),
              trained.controls.bias(),
              trained.areas.kernel(),
              trained.areas.bias(),
              Torch.array(scope, scales, OUTPUTS),
              Torch.array(scope, offsets, OUTPUTS));
      headKernel = frozen.keep(heads.get(0));
      headBias = frozen.keep(heads.get(1));
    }
  }

  /** An input as {@link #generate} takes it, given the size of the patch that the encoder read. */
  List<float[]> pack(Generator.Input input, int encodedRows, int encodedColumns) {
    List<float[]> planes = new ArrayList<>(input.features());
    StateWarp warp = StateWarp.of(input, encodedRows, encodedColumns);
    for (int k = 0; k < levels.size(); k++) {
      warp = k == 0 ? warp : warp.halved();
      planes.addAll(warp.taps());
    }
    planes.addAll(input.nwp());
    return planes;
  }

  /**
   * Gives the flat planes that {@link #unpack} takes.
   *
   * @param flat the packed input, which belongs to {@code scope}
   * @param tables the encoder's, finest first
   */
  NDArray generate(NDManager scope, NDArray flat, List<NDArray> tables, int rows, int columns) {
    NDArray features = FrozenLayers.planes(flat, 0, Generator.FEATURES, rows / 4, columns / 4);
    long offset = features.size();
    List<NDArray> taps = new ArrayList<>();
    for (int k = 0; k < levels.size(); k++) {
      taps.add(
          FrozenLayers.planes(
              flat, offset, 2 * StateWarp.TAPS, rows / (4 << k), columns / (4 << k)));
      offset += taps.get(k).size();
    }
    List<NDArray> entries = new ArrayList<>();
    NDArray x = levels.get(0).entry().accept(scope, features);
    for (Level level : levels) {
      x = level.entry().apply(scope, x);
      if (entries.isEmpty() && offset < flat.size()) {
        NDArray nwp =
            FrozenLayers.planes(flat, offset, 2 * RadarCells.PLANES, rows / 4, columns / 4);
        x = FrozenLayers.call(scope, "add_", x, trained.weather(Ops.channels(features, 0, 1), nwp));
      }
      entries.add(x);
    }
    for (int k = levels.size() - 1; k >= 0; k--) {
      x = recall(scope, levels.get(k), x, tables.get(k), taps.get(k));
      if (k > 0) {
        try (NDArray parts = ups.get(k - 1).apply(scope, x)) {
          x = FrozenLayers.call(scope, "doubled", parts, entries.get(k - 1));
        }
      }
    }
    x = blend.apply(scope, FrozenLayers.call(scope, "beside", x, entries.get(0)));

    return FrozenLayers.call(scope, "heads", x, headKernel, headBias);
  }

  static GeneratorPlanes unpack(FloatBuffer flat) {
    int blocks = flat.remaining() / OUTPUTS;
    List<float[]> planes = new ArrayList<>();
    for (int k = 0; k < OUTPUTS; k++) {
      float[] plane = new float[blocks];
      flat.get(plane);
      planes.add(plane);
    }
    List<float[]> gains = planes.subList(1, 1 + Generator.BANDS);
    for (float[] gain : gains) {
      for (int i = 0; i < blocks; i++) {
        gain[i] *= Generator.LARGEST_GAIN;
      }
    }
    return new GeneratorPlanes(planes.get(0), gains, planes.subList(1 + Generator.BANDS, OUTPUTS));
  }

  /**
   * One ConvLSTM step, starting from the encoder's state advected to the valid time. It closes
   * {@code x}.
   */
  private static NDArray recall(
      NDManager result, Level level, NDArray x, NDArray table, NDArray taps) {
    try (NDManager scope = result.newSubManager()) {
      x.attach(scope);
      NDList carried;
      try (NDArray gates = level.attention().gates(scope, x)) {
        carried = FrozenLayers.SCRIPT.call(scope, "carried", x, gates, table, taps);
      }
      return level.cell().normed(result, level.cell().step(scope, carried.get(0), carried.get(1)));
    }
  }
}
