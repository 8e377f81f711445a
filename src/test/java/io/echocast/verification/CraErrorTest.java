package io.echocast.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.Blobs.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CraErrorTest {
  @ParameterizedTest
  @CsvSource({"0, 1", "5, -7", "-11, 13"})
  void aPureShiftIsAllDisplacement(int down, int right) {
    CraError cra = of(Blobs.storm(40, 40), Blobs.storm(40 + down, 40 + right));
    assertThat(cra.displacement()).isPositive().isEqualTo(cra.total());
  }

  @Test
  void eachAreaHasItsOwnShift() {
    Pattern said = (r, c) -> square(10, 10, 40).at(r, c) + square(60, 60, 40).at(r, c);
    Pattern seen = (r, c) -> square(10, 13, 40).at(r, c) + square(58, 60, 40).at(r, c);
    assertThat(of(said, seen)).isEqualTo(new CraError((60 + 40) * 40 * 40, 0, 0, 130 + 120));
  }

  @Test
  void echoThatIsTooStrongIsAllVolume() {
    assertThat(of(square(20, 20, 45), square(20, 20, 40))).isEqualTo(new CraError(0, 2500, 0, 100));
  }

  @Test
  void theRightMeanInTheWrongPlacesIsAllPattern() {
    Pattern chequered = (r, c) -> square(20, 20, (r + c) % 2 == 0 ? 43 : 37).at(r, c);
    assertThat(of(chequered, square(20, 20, 40))).isEqualTo(new CraError(0, 0, 900, 100));
  }

  @Test
  void aMixOfErrorsSplitsAsByHand() {
    // Before: 40 cells off by 45, 60 by 5 and 40 by 40. After: 100 of the 140 off by 5.
    CraError cra = of(square(20, 20, 45), square(20, 24, 40));
    assertThat(cra.cells()).isEqualTo(140);
    assertThat(cra.displacement()).isEqualTo(146_500 - 2500);
    assertThat(cra.volume()).isCloseTo(500.0 * 500 / 140, within(1e-9));
    assertThat(cra.pattern()).isCloseTo(2500 - 500.0 * 500 / 140, within(1e-9));
  }

  @Test
  void aFalseAlarmIsNotShiftedAndUnobservedCellsDoNotCount() {
    assertThat(of(square(20, 20, 40), (r, c) -> c >= 25 ? Double.NaN : 0))
        .isEqualTo(new CraError(0, 50 * 40 * 40, 0, 50));
    assertThat(of(square(20, 20, 40), (r, c) -> Double.NaN)).isEqualTo(CraError.NONE);
  }

  private static Pattern square(int top, int left, double dbz) {
    return (r, c) -> r >= top && r < top + 10 && c >= left && c < left + 10 ? dbz : 0;
  }

  private static CraError of(Pattern forecast, Pattern observed) {
    return CraError.of(Blobs.field(80, 80, forecast), Blobs.field(80, 80, observed), 30, 1);
  }
}
