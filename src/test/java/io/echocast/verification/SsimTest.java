package io.echocast.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Field;
import org.junit.jupiter.api.Test;

/**
 * The expected values are scikit-image's {@code structural_similarity(f, o, data_range=70)} on the
 * same two patterns, whole and without their first five columns.
 */
class SsimTest {
  private static final int ROWS = 23;
  private static final int COLUMNS = 31;

  @Test
  void agreesWithScikitImage() {
    assertThat(Ssim.of(pattern(1, 13), pattern(0, 7)).value())
        .isCloseTo(0.15421452701, within(1e-9));
  }

  @Test
  void windowsWithUnobservedCellsAreLeftOut() {
    Field observed = pattern(0, 7);
    for (int i = 0; i < ROWS * COLUMNS; i++) {
      observed.values()[i] = i % COLUMNS < 5 ? Float.NaN : observed.values()[i];
    }

    assertThat(Ssim.of(pattern(1, 13), observed).value()).isCloseTo(0.14951934973, within(1e-9));
  }

  private static Field pattern(int shift, int noise) {
    Field field = Field.filled(ROWS, COLUMNS, 0);
    for (int i = 0; i < ROWS * COLUMNS; i++) {
      int row = i / COLUMNS;
      int column = i % COLUMNS + shift;
      field.values()[i] = Math.max(0, row * column % 60 - 15 + i * i % noise);
    }
    return field;
  }
}
