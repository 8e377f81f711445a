package io.echocast.polar;

import static io.echocast.polar.GeometryTest.SITE;
import static io.echocast.polar.GeometryTest.sweep;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class ClutterFilterTest {
  /** Gates of 50 and 30 dBZ in turn, so a texture of 20 dB. */
  private static final DoubleBinaryOperator ROUGH = (ray, gate) -> gate % 2 == 0 ? 50 : 30;

  private static final DoubleBinaryOperator DRY = (ray, gate) -> 0;

  /** The lowest sweep's gate at 40 km, where the beams are 0.4, 1.1 and 3.6 km up. */
  private static float filtered(
      DoubleBinaryOperator low,
      DoubleBinaryOperator middle,
      DoubleBinaryOperator high,
      double speed) {
    Sweep lowest = sweep(0.5, 45, low);
    ClutterFilter.apply(
        new Volume(
            SITE,
            1,
            List.of(lowest, sweep(1.5, 45, middle), sweep(5, 45, high)),
            List.of(sweep(0.5, 45, (ray, gate) -> speed))));
    return lowest.ray(0)[40];
  }

  @Test
  void roughShallowStillEchoBecomesNoData() {
    assertThat(filtered(ROUGH, DRY, DRY, 0)).isNaN();
    assertThat(filtered(ROUGH, DRY, DRY, Double.NaN)).isNaN();
    assertThat(filtered((ray, gate) -> ray == 0 && gate == 40 ? 20 : 0, DRY, DRY, 0)).isNaN();
    // Under rain of 30 dBZ the gradient is 20 dB in 3.1 km.
    assertThat(filtered(ROUGH, (r, g) -> 30, (r, g) -> 30, 0)).isNaN();
  }

  @Test
  void echoThatIsSmoothOrDeepOrMovingStays() {
    assertThat(filtered((ray, gate) -> 50, DRY, DRY, 0)).isEqualTo(50);
    assertThat(filtered(ROUGH, (r, g) -> 40, (r, g) -> 45, 0)).isEqualTo(50);
    assertThat(filtered(ROUGH, DRY, DRY, -5)).isEqualTo(50);
  }

  @Test
  void whereTheNextBeamOvershootsShowersOnlyStillEchoIsRemoved() {
    assertThat(filtered(ROUGH, (r, g) -> Double.NaN, DRY, Double.NaN)).isEqualTo(50);
    assertThat(filtered(ROUGH, (r, g) -> Double.NaN, DRY, 0)).isNaN();
  }

  @Test
  void aShallowShowerStaysIfTheNextBeamSeesIt() {
    assertThat(filtered(ROUGH, (r, g) -> 47, DRY, Double.NaN)).isEqualTo(50);
  }
}
