package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import java.util.List;

/** A position on the radar grid, in cells, for each block of a patch. */
public record Places(float[] rows, float[] columns) {
  /** The departure points. */
  static Places of(Trajectories paths) {
    Places places = new Places(new float[paths.blocks()], new float[paths.blocks()]);
    for (int i = 0; i < places.rows.length; i++) {
      places.rows[i] = paths.departureRow(i);
      places.columns[i] = paths.departureColumn(i);
    }
    return places;
  }

  /** A field of blocks at these places; NaN off its coverage. */
  float[] sample(Field blocks) {
    float[] values = new float[rows.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = blocks.sample(Scene.block(rows[i]), Scene.block(columns[i]));
    }
    return values;
  }

  /** A field of blocks at these places, or at the nearest ones on the grid. */
  float[] sampleClamped(Field blocks) {
    float[] values = new float[rows.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = blocks.sampleClamped(Scene.block(rows[i]), Scene.block(columns[i]));
    }
    return values;
  }

  /** The places a share of the way to others. */
  Places towards(Places other, float share) {
    Places between = new Places(new float[rows.length], new float[rows.length]);
    for (int i = 0; i < rows.length; i++) {
      between.rows[i] = rows[i] + share * (other.rows[i] - rows[i]);
      between.columns[i] = columns[i] + share * (other.columns[i] - columns[i]);
    }
    return between;
  }

  /**
   * The direction to other places along a patch's rows and columns, fading out over a few cells.
   */
  List<float[]> headings(Places other, Patch patch) {
    float[] down = new float[rows.length];
    float[] right = new float[rows.length];
    for (int i = 0; i < down.length; i++) {
      float south = other.rows[i] - rows[i];
      float east = other.columns[i] - columns[i];
      float length = 3 * (float) Math.sqrt(south * south + east * east + 64);
      down[i] = patch.rowsOf(south, east) / length;
      right[i] = patch.columnsOf(south, east) / length;
    }
    return List.of(down, right);
  }

  /** The distances to other places, as 0 to 1; {@code half} cells give a between. */
  float[] distances(Places other, float half) {
    float[] values = new float[rows.length];
    for (int i = 0; i < values.length; i++) {
      float down = rows[i] - other.rows[i];
      float right = columns[i] - other.columns[i];
      float distance = (float) Math.sqrt(down * down + right * right);
      values[i] = distance / (distance + half);
    }
    return values;
  }
}
