package io.echocast.grid.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import org.junit.jupiter.api.Test;

/** The speckle and hole filters on a field whose west half has echo. */
class QualityControlTest {
  private final float[] values = new float[12 * 12];

  QualityControlTest() {
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 12 < 6 ? 30 : 0;
    }
    values[3 * 12 + 10] = 50;
    values[8 * 12 + 2] = 0;
    values[8 * 12 + 3] = 53;
    values[9 * 12 + 2] = Float.NaN;
  }

  @Test
  void speckleGoesAndTheEdgeOfRainStays() {
    float[] filtered = QualityControl.SPECKLE.apply(new Field(12, 12, values)).values();
    values[3 * 12 + 10] = 0;
    assertThat(filtered).isEqualTo(values);
  }

  @Test
  void aHoleTakesTheMeanOfTheEchoAroundIt() {
    float[] filtered = QualityControl.HOLES.apply(new Field(12, 12, values)).values();
    // 22 cells of 30 dBZ and one of 53.
    values[8 * 12 + 2] = 31;
    assertThat(filtered).isEqualTo(values);
  }
}
