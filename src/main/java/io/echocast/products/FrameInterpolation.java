package io.echocast.products;

import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.motion.MotionField;
import java.time.Duration;
import java.util.stream.IntStream;

/**
 * The rain between two frames. At each moment it is a blend of the earlier frame moved forward and
 * the later one moved back, so a fast cell passes over every place on its track (Anagnostou and
 * Krajewski, 1999). Rows and columns are those of the whole grid.
 *
 * @param area the cells that {@code before} and {@code after} hold, in mm/h
 * @param steps the time between the frames, in the motion's steps
 */
record FrameInterpolation(
    GridWindow area,
    Field before,
    Field after,
    MotionField motion,
    float steps,
    Duration duration) {
  private static final int MAX_SAMPLES = 64;

  /** The rate in mm/h at a fraction of the time from the earlier frame to the later. */
  float rate(int row, int column, float fraction) {
    return blend(
        row - area.row(),
        column - area.column(),
        steps * motion.downAt(row, column),
        steps * motion.rightAt(row, column),
        fraction);
  }

  /** A copy of a total in mm on a window, with a share of this interval's rain added. */
  Field addTo(Field total, GridWindow window, float share) {
    float[] sum = total.values().clone();
    WetBlocks wet = new WetBlocks(before, after);
    IntStream rows = IntStream.range(0, window.rows());
    (window.cells() > 10_000 ? rows.parallel() : rows)
        .forEach(
            r -> {
              for (int c = 0; c < window.columns(); c++) {
                sum[r * window.columns() + c] +=
                    share * depth(window.row() + r, window.column() + c, wet);
              }
            });
    return new Field(window.rows(), window.columns(), sum);
  }

  /** The rain in mm that falls on a cell; NaN unless both frames cover it. */
  private float depth(int row, int column, WetBlocks wet) {
    int r = row - area.row();
    int c = column - area.column();
    if (Float.isNaN(before.at(r, c) + after.at(r, c))) {
      return Float.NaN;
    }
    float down = steps * motion.downAt(row, column);
    float right = steps * motion.rightAt(row, column);
    int reach = 1 + (int) Math.max(Math.abs(down), Math.abs(right));
    if (!wet.near(r, c, reach)) {
      return 0;
    }
    // At least one sample in time for each cell that the echo travels, so that it skips none.
    int samples = Math.min(MAX_SAMPLES, reach);
    float sum = 0;
    for (int k = 0; k < samples; k++) {
      sum += blend(r, c, down, right, (k + 0.5f) / samples);
    }
    return sum / samples * (duration.toMillis() / 3_600_000f);
  }

  private float blend(int r, int c, float down, float right, float fraction) {
    float rest = 1 - fraction;
    float early = before.sample(r - fraction * down, c - fraction * right);
    float late = after.sample(r + rest * down, c + rest * right);
    if (Float.isNaN(early)) {
      return Float.isNaN(late) ? rest * before.at(r, c) + fraction * after.at(r, c) : late;
    }
    return Float.isNaN(late) ? early : rest * early + fraction * late;
  }
}
