package io.echocast.products;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpUse;
import io.echocast.grid.Projection;
import io.echocast.grid.Provenance;
import io.echocast.motion.MotionField;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Nowcasts whose rain is given by a formula, so that products can be worked out by hand. */
final class TestNowcasts {
  static final Instant NOW = Instant.parse("2024-07-01T12:00:00Z");
  static final Duration STEP = Duration.ofMinutes(6);

  /** Cells of 0.01 degree whose edges run from 10.0 to 11.0 east and from 0.2 north to 0. */
  static final Grid GRID = new Grid(Projection.LAT_LON, 10.005, 0.195, 0.01, 0.01, 20, 100);

  /** The rate in mm/h at a step from now. */
  interface Rain {
    double at(int step, int row, int column);
  }

  private TestNowcasts() {}

  static Nowcast of(Grid grid, int frames, MotionField motion, Rain rain) {
    return new Nowcast(
        grid,
        STEP,
        IntStream.rangeClosed(1 - frames, 0)
            .mapToObj(k -> new Frame(NOW.plus(STEP.multipliedBy(k)), dbz(grid, k, rain)))
            .toList(),
        IntStream.rangeClosed(1, 20)
            .mapToObj(k -> new Lead(STEP.multipliedBy(k), dbz(grid, k, rain), new BitSet()))
            .toList(),
        motion,
        new Provenance("formula", null, false, new NwpUse("", "", ""), List.of()),
        null);
  }

  static Nowcast still(int frames, Rain rain) {
    return of(GRID, frames, MotionField.uniform(0, 0), rain);
  }

  /** A band of 30 mm/h, two cells wide, that starts on columns 4 and 5 and moves 12 a step. */
  static Nowcast fastBand() {
    return of(
        GRID,
        1,
        MotionField.uniform(0, 12),
        (step, row, column) -> column - 12 * step == 4 || column - 12 * step == 5 ? 30 : 0);
  }

  private static Field dbz(Grid grid, int step, Rain rain) {
    float[] values = new float[grid.cells()];
    for (int i = 0; i < values.length; i++) {
      double rate = rain.at(step, i / grid.columns(), i % grid.columns());
      values[i] = rate == 0 ? 0 : (float) (10 * Math.log10(200 * Math.pow(rate, 1.6)));
    }
    return new Field(grid.rows(), grid.columns(), values);
  }
}
