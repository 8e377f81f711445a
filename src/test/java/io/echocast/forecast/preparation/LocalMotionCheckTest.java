package io.echocast.forecast.preparation;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import java.time.Duration;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A storm with a sharp edge moves 12 cells east a step, over cells of 2 km and blocks of 6. */
class LocalMotionCheckTest {
  private static final int SIDE = 400;
  private static final RadarDropout DETECTOR = new RadarDropout(2000, Duration.ofMinutes(6));

  private final NavigableMap<Integer, Field> frames = new TreeMap<>();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void rainThatMovedOnIsExplainedAndADropOutIsNot(boolean dropOut) {
    IntStream.range(0, 10).forEach(step -> frames.put(step, storm(step)));
    if (dropOut) {
      Arrays.fill(frames.get(9).values(), 200 * SIDE, SIDE * SIDE, 0);
    }

    assertThat(DETECTOR.cells(frames.get(9), frames.get(8)).isEmpty()).as("unsuspected").isFalse();
    assertThat(
            new LocalMotionCheck(DETECTOR, frames.values())
                .explains(frames, 9, frames.lowerEntry(9)))
        .isEqualTo(!dropOut);
  }

  private static Field storm(int step) {
    Field dbz = Field.filled(SIDE, SIDE, 0);
    for (int row = 170; row <= 230; row++) {
      for (int east = -30; east <= 30; east++) {
        double distance = Math.hypot(row - 200, east);
        dbz.values()[row * SIDE + 100 + 12 * step + east] =
            distance > 30 ? 0 : (float) (45 - distance * 0.7);
      }
    }
    return dbz;
  }
}
