package io.echocast.forecast.mrconvlstm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.nets.mrconvlstm.Generator;
import org.junit.jupiter.api.Test;

class ProbabilityMatchingTest {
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
    ProbabilityMatching matching = new ProbabilityMatching(32, columns);
    for (int level = 0; level < Generator.LEVELS.size(); level++) {
      for (int column = 0; column < columns; column += 32) {
        double share = 1 - (Generator.LEVELS.get(level) - (column < until ? shift : 0)) / 64.0;
        // The lean raises these odds back to those of the share.
        double odds = share / (1 - share) / ProbabilityMatching.LEAN;
        matching.expected(0, column)[level] = (float) (1024 * odds / (1 + odds));
      }
    }
    matching.apply(field);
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
