package io.echocast.nets.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import io.echocast.nets.mrconvlstm.FrozenLayers.Level;
import io.echocast.nets.torch.ConvLstm;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The inference-only form of a trained {@link Encoder}. It reads one patch frame by frame, to keep
 * memory low.
 */
public final class FrozenEncoder {
  private final Encoder trained;
  private final List<Level> levels;

  public FrozenEncoder(Encoder trained, FrozenLayers frozen) {
    this.trained = trained;
    levels =
        trained.levels.stream()
            .map(level -> frozen.level(level.down(), level.lstm(), level.norm(), level.attention()))
            .toList();
  }

  /** A frame's planes in the order that {@link LevelState#read} takes them. */
  static List<float[]> pack(Encoder.FrameInput frame) {
    List<float[]> planes = new ArrayList<>(frame.radar());
    planes.addAll(frame.nwp());
    return planes;
  }

  /** A new state for each level, finest first. Their arrays belong to {@code scope}. */
  List<LevelState> levelStates(NDManager scope, int rows, int columns) {
    return levels.stream().map(level -> new LevelState(scope, level, rows, columns)).toList();
  }

  /** One level's state as it goes through the frames. Levels may run on different threads. */
  final class LevelState {
    private final NDManager home;
    private final Level level;
    private final int rows;
    private final int columns;
    private ConvLstm.@Nullable State state;
    private @Nullable NDArray table;

    private LevelState(NDManager home, Level level, int rows, int columns) {
      this.home = home;
      this.level = level;
      this.rows = rows;
      this.columns = columns;
    }

    /**
     * Updates the state with the next frame, and closes {@code x}.
     *
     * @param x the packed frame, or the finer level's output for it
     * @param last whether this is the last frame
     */
    NDArray read(NDArray x, boolean last) {
      try (NDManager scope = home.newSubManager()) {
        x.attach(scope);
        NDArray down =
            x.getShape().dimension() == 1 ? first(scope, x) : level.entry().apply(scope, x);
        ConvLstm.State before = state;
        if (before == null) {
          NDList blank = FrozenLayers.SCRIPT.call(home, "blank", down);
          before = new ConvLstm.State(blank.get(0), blank.get(1));
        }
        NDArray both = FrozenLayers.call(scope, "beside", down, before.hidden());
        before.hidden().close();
        down.close();
        NDArray hidden = level.cell().step(home, both, before.cell());
        state = new ConvLstm.State(hidden, before.cell());
        NDArray normed = level.cell().normed(home, hidden);
        if (last) {
          NDArray gates = level.attention().gates(scope, normed);
          table = FrozenLayers.call(home, "table", normed, gates, before.cell());
          hidden.close();
          before.cell().close();
        }
        return normed;
      }
    }

    /** The states that generators start from, once the last frame has been read. */
    NDArray table() {
      return Objects.requireNonNull(table);
    }

    private NDArray first(NDManager scope, NDArray flat) {
      NDArray radar = FrozenLayers.planes(flat, 0, Encoder.CHANNELS, rows / 2, columns / 2);
      NDArray down = level.entry().apply(scope, level.entry().accept(scope, radar));
      if (flat.size() == radar.size()) {
        return down;
      }
      NDArray nwp =
          FrozenLayers.planes(flat, radar.size(), RadarCells.PLANES, rows / 4, columns / 4);
      return FrozenLayers.call(scope, "add_", down, trained.weather(radar, nwp));
    }
  }
}
