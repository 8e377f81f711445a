package io.echocast.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.interpolation.Smoothing;
import org.junit.jupiter.api.Test;

class FieldTest {
  private static final float NONE = Float.NaN;

  @Test
  void samplesBilinearly() {
    // Upper edge 0 + 0.25 * 4 = 1, lower edge 8 + 0.25 * 12 = 11, half way 6.
    assertThat(new Field(2, 2, new float[] {0, 4, 8, 20}).sample(0.5f, 0.25f)).isEqualTo(6);
  }

  @Test
  void noDataIsNeverAveragedInAsZeroNorFilled() {
    Field field = new Field(1, 2, new float[] {30, NONE});
    assertThat(field.sample(0, 0.4f)).isCloseTo(30, within(1e-5f));
    assertThat(field.sample(0, 0.6f)).isNaN();
    assertThat(field.sample(0, -0.6f)).isNaN();
    assertThat(field.sampleClamped(0, -9)).isEqualTo(30);
  }

  @Test
  void halvingAveragesTheCellsWithData() {
    Field half =
        Smoothing.halve(new Field(2, 5, new float[] {1, 3, NONE, NONE, 7, NONE, 8, NONE, NONE, 9}));
    assertThat(half.values()).containsExactly(4, NONE, 8);
  }

  @Test
  void aBlurIsGaussianAndALocalMeanIgnoresGaps() {
    Field point = Field.filled(9, 9, 0);
    point.values()[40] = 1;
    assertThat(Smoothing.blur(point, 1).at(4, 5))
        .isCloseTo((float) (Math.exp(-0.5) / (2 * Math.PI)), within(1e-4f));

    Field holed = Field.filled(9, 9, 20);
    holed.values()[1] = NONE;
    assertThat(Smoothing.localMean(holed, 1).at(0, 0)).isCloseTo(20, within(1e-4f));
  }
}
