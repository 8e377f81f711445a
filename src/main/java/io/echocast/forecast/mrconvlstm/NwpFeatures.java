package io.echocast.forecast.mrconvlstm;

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

  /** A strong convergence on the scale of a storm, per second. */
  private static final float CONVERGENCE = 1e-3f;

  /** The fields of one frame, by level. */
  private record FrameFields(
      List<Field> u, List<Field> v, List<Field> rh, List<Field> convergence) {}

  private final List<FrameFields> frameFields;
  private final boolean blank;

  NwpFeatures(NowcastInput input, NwpInputs inputs) {
    NwpBackground background = input.background();
    Grid blocks = input.radar().grid().coarsened(Trajectories.BLOCK);
    int wind = levelsUsed(background, inputs, NwpVariable.U);
    int humidity = levelsUsed(background, inputs, NwpVariable.RH);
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
                              .mapToObj(level -> convergence(u.get(level), v.get(level), blocks))
                              .toList());
                    })
                .toList();
  }

  /**
   * How many of a variable's levels the network gets. Wind is used only if both of its components
   * are there.
   */
  static int levelsUsed(NwpBackground background, NwpInputs inputs, NwpVariable variable) {
    List<NwpVariable> needed =
        variable == NwpVariable.RH ? List.of(variable) : List.of(NwpVariable.U, NwpVariable.V);
    return (int)
        IntStream.range(0, inputs.levels(variable))
            .takeWhile(level -> needed.stream().allMatch(each -> background.has(each, level)))
            .count();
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

  /** The wind's convergence, from 0 (strong divergence) to 1. */
  private static Field convergence(Field u, Field v, Grid blocks) {
    float[] values = new float[blocks.cells()];
    double middle = (blocks.columns() - 1) / 2.0;
    for (int r = 0; r < blocks.rows(); r++) {
      double width = blocks.cellWidth(r, middle);
      double height = blocks.cellHeight(r, middle);
      int above = Math.max(r - 1, 0);
      int below = Math.min(r + 1, blocks.rows() - 1);
      for (int c = 0; c < blocks.columns(); c++) {
        int left = Math.max(c - 1, 0);
        int right = Math.min(c + 1, blocks.columns() - 1);
        double divergence =
            (u.at(r, right) - u.at(r, left)) / (Math.max(right - left, 1) * width)
                + (v.at(above, c) - v.at(below, c)) / (Math.max(below - above, 1) * height);
        values[r * blocks.columns() + c] =
            (float) (0.5 - 0.5 * divergence / (Math.abs(divergence) + CONVERGENCE));
      }
    }
    return new Field(blocks.rows(), blocks.columns(), values);
  }
}
