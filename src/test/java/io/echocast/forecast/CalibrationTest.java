package io.echocast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.nets.Generator;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  /** In every square, each value from 0 to 64 dBZ covers the same area. */
  private static Field ramps(int columns) {
    return Blobs.field(32, columns, (r, c) -> (32 * r + c % 32 + 0.5) / 16);
  }

  /**
   * Expects the areas of the forecast itself, {@code shift} dB stronger in the columns before
   * {@code until}.
   */
  private static Field calibrated(int columns, int until, float shift) {
    Field field = ramps(columns);
    Calibration calibration = new Calibration(32, columns);
    for (int level = 0; level < Generator.LEVELS.size(); level++) {
      for (int i = 0; i < field.values().length; i++) {
        if (field.values()[i] + (i % columns < until ? shift : 0) >= Generator.LEVELS.get(level)) {
          calibration.expect(level, i / columns, i % columns, 1 / Calibration.LEAN);
        }
      }
    }
    calibration.apply(field);
    return field;
  }

  @Test
  void echoGrowsAndDecaysToTheExpectedAreas() {
    float before = ramps(64).at(15, 0);
    assertThat(calibrated(64, 64, 0).at(15, 0)).isCloseTo(before, within(0.1f));
    assertThat(calibrated(64, 64, 3).at(15, 0)).isCloseTo(before + 3, within(0.1f));
    assertThat(calibrated(64, 64, -4).at(15, 0)).isCloseTo(before - 4, within(0.1f));
  }

  @Test
  void aFarAwayStormHasNoSay() {
    assertThat(calibrated(1024, 128, 3).at(15, 1000))
        .isEqualTo(calibrated(1024, 0, 0).at(15, 1000));
  }
}
