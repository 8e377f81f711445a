package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.motion.Trajectories;

/** A position on the radar grid, in cells, for each block of a patch. */
record Places(float[] rows, float[] columns) {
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

  Places halfWayTo(Places other) {
    Places half = new Places(new float[rows.length], new float[rows.length]);
    for (int i = 0; i < rows.length; i++) {
      half.rows[i] = (rows[i] + other.rows[i]) / 2;
      half.columns[i] = (columns[i] + other.columns[i]) / 2;
    }
    return half;
  }

  /** The distances to other places, as 0 to 1; {@code half} cells give a half. */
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
