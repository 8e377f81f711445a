package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpVariable;
import io.echocast.nets.files.NwpInputs;
import java.util.List;
import java.util.stream.IntStream;

/** What the networks with radar cells derive from NWP fields. */
public final class NwpFields {
  /** A strong convergence on the scale of a storm, per second. */
  private static final float CONVERGENCE = 1e-3f;

  private NwpFields() {}

  /**
   * How many of a variable's levels the network gets. Wind is used only if both of its components
   * are there.
   */
  public static int levelsUsed(NwpBackground background, NwpInputs inputs, NwpVariable variable) {
    List<NwpVariable> needed =
        variable == NwpVariable.RH ? List.of(variable) : List.of(NwpVariable.U, NwpVariable.V);
    return (int)
        IntStream.range(0, inputs.levels(variable))
            .takeWhile(level -> needed.stream().allMatch(each -> background.has(each, level)))
            .count();
  }

  /** The wind's convergence, from 0 (strong divergence) to 1. */
  public static Field convergence(Field u, Field v, Grid blocks) {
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
