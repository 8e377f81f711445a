package io.echocast.forecast.mrdcgan;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Field;
import io.echocast.motion.MotionField;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InflowFinderTest {
  private static final int ROWS = 150;
  private static final int COLUMNS = 203;

  private static Field withGaps(int... cells) {
    Field latest = Field.filled(ROWS, COLUMNS, 0);
    IntStream.of(cells).forEach(cell -> latest.values()[cell] = Float.NaN);
    return latest;
  }

  @Test
  void aWestWindBringsInflowFromTheEdgeAndFromOneMissingCell() {
    MotionField way = new MotionField(16, Field.filled(10, 13, 0), Field.filled(10, 13, 35));

    BitSet inflow = new InflowFinder(withGaps(70 * COLUMNS + 100, 3)).along(way);

    assertThat(inflow.stream().filter(cell -> cell % COLUMNS >= 35))
        .containsExactly(38, 70 * COLUMNS + 135);
    // The missing cell in the first row is no inflow itself.
    assertThat(inflow.cardinality()).isEqualTo(35 * ROWS - 1 + 2);
  }

  @Test
  void skippingBlocksLosesNoCellInAnyWind() {
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      Field latest = withGaps(random.ints(4, 0, ROWS * COLUMNS).toArray());
      MotionField way = new MotionField(16, wind(random), wind(random));
      BitSet expected = new BitSet();
      for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
        int row = cell / COLUMNS;
        int column = cell % COLUMNS;
        int y = (int) Math.floor(row + 0.5 - way.downAt(row, column));
        int x = (int) Math.floor(column + 0.5 - way.rightAt(row, column));
        boolean unseen =
            y < 0 || x < 0 || y >= ROWS || x >= COLUMNS || Float.isNaN(latest.at(y, x));
        expected.set(cell, unseen && !Float.isNaN(latest.values()[cell]));
      }
      assertThat(new InflowFinder(latest).along(way)).isEqualTo(expected);
    }
  }

  /** In whole cells, so that interpolating it is exact. */
  private static Field wind(Random random) {
    Field wind = Field.filled(10, 13, random.nextInt(-60, 60));
    for (int i = 0; i < wind.values().length; i++) {
      wind.values()[i] += random.nextInt(-9, 10);
    }
    return wind;
  }
}
