package io.echocast.forecast.mrconvlstm;

import io.echocast.forecast.NwpFields;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import io.echocast.motion.BlockPositions;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import io.echocast.nets.files.NwpInputs;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Computes the input planes of {@code RadarCells}, the network's units that fuse radar and NWP. It
 * uses the NWP fields that the model takes and the input has, on the radar's blocks, scaled as in
 * Table 1 of Wang et al. (2025).
 */
final class NwpFeatures {
  private static final float WIND_MIN = -18;
  private static final float WIND_SPAN = 38;

  /** The fields of one frame, by level. */
  private record FrameFields(
      List<Field> u, List<Field> v, List<Field> rh, List<Field> convergence) {}

  private final List<FrameFields> frameFields;
  private final boolean blank;

  NwpFeatures(NowcastInput input, NwpInputs inputs) {
    NwpBackground background = input.background();
    Grid blocks = input.radar().grid().coarsened(Trajectories.BLOCK);
    int wind = NwpFields.levelsUsed(background, inputs, NwpVariable.U);
    int humidity = NwpFields.levelsUsed(background, inputs, NwpVariable.RH);
    blank = wind + humidity == 0;
    frameFields =
        inputs.isNone()
            ? List.of()
            : IntStream.range(0, input.radar().frames().size())
                .mapToObj(
                    frame -> {
                      List<Field> u = regrid(background, NwpVariable.U, wind, frame, blocks);
                      List<Field> v = regrid(background, NwpVariable.V, wind, frame, blocks);
                      return new FrameFields(
                          u,
                          v,
                          regrid(background, NwpVariable.RH, humidity, frame, blocks),
                          IntStream.range(0, wind)
                              .mapToObj(
                                  level ->
                                      NwpFields.convergence(u.get(level), v.get(level), blocks))
                              .toList());
                    })
                .toList();
  }

  /** Whether the network gets no NWP field. */
  boolean isBlank() {
    return blank;
  }

  /**
   * The NWP planes for one frame at the given positions, with winds along the patch's axes. Empty
   * if the model takes radar alone.
   */
  List<float[]> planes(int frame, BlockPositions positions, Patch patch) {
    if (frameFields.isEmpty()) {
      return List.of();
    }
    FrameFields atFrame = frameFields.get(frame);
    List<float[]> u = sample(atFrame.u, positions);
    List<float[]> v = sample(atFrame.v, positions);
    for (int level = 0; level < u.size(); level++) {
      float[] right = u.get(level);
      float[] up = v.get(level);
      for (int i = 0; i < right.length; i++) {
        float along = patch.columnsOf(-up[i], right[i]);
        up[i] = (-patch.rowsOf(-up[i], right[i]) - WIND_MIN) / WIND_SPAN;
        right[i] = (along - WIND_MIN) / WIND_SPAN;
      }
    }
    List<float[]> rh = sample(atFrame.rh, positions);
    for (float[] level : rh) {
      for (int i = 0; i < level.length; i++) {
        level[i] /= 100;
      }
    }
    List<float[]> planes = new ArrayList<>();
    for (List<float[]> cell : List.of(u, v, rh, sample(atFrame.convergence, positions))) {
      float[] none = new float[positions.rows().length];
      float[] present = cell.isEmpty() ? none : Field.known(cell.get(0));
      for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
        planes.add(level < cell.size() ? Field.zeroed(cell.get(level)) : none);
      }
      planes.add(present);
    }
    return planes;
  }

  private static List<float[]> sample(List<Field> levels, BlockPositions positions) {
    return levels.stream().map(level -> positions.nearestOn(level).sample(level)).toList();
  }

  private static List<Field> regrid(
      NwpBackground background, NwpVariable variable, int levels, int frame, Grid blocks) {
    return IntStream.range(0, levels)
        .mapToObj(level -> background.regrid(variable, level, frame, blocks))
        .toList();
  }
}
