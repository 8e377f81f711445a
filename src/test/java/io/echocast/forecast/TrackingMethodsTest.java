package io.echocast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrackingMethodsTest {
  static Stream<Nowcaster> methods() {
    return Stream.of(new Ctrec(), new Titan());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aStormArrivesWithItsLightRainAndInflowIsMarked(Nowcaster method) {
    Lead fifth =
        method
            .forecast(Blobs.input(Blobs.moving(96, 128, Blobs.storm(30, 30), 2, 4)))
            .leads()
            .get(4);
    assertThat(fifth.values().at(58, 86)).isCloseTo(50, within(1f));
    // 50 - 50 * 100 / 144, ten cells from the centre.
    assertThat(fifth.values().at(58, 96)).isCloseTo(15.3f, within(4f));
    assertThat(fifth.values().at(48, 66)).as("where it was").isZero();
    assertThat(fifth.inflow().get(58 * 128 + 15)).isTrue();
    assertThat(fifth.inflow().get(58 * 128 + 23)).isFalse();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void twoFramesAreEnough(Nowcaster method) {
    RadarSequence ten = Blobs.input(Blobs.moving(64, 96, Blobs.storm(30, 20), 0, 3)).radar();
    RadarSequence two = new RadarSequence(ten.grid(), ten.step(), ten.frames().subList(8, 10));
    assertThat(method.forecast(NowcastInput.of(two)).leads().get(4).values().at(30, 62))
        .isGreaterThan(45);
  }

  @Test
  void titanLetsAGrowingCellGrow() {
    // The area grows by 5 % a step, to 400 pi cells.
    NowcastInput input =
        Blobs.input(
            k ->
                Blobs.field(
                    80,
                    80,
                    (r, c) ->
                        Math.hypot(r - 40, c - 40) <= 20 * Math.pow(1.05, (k - 9) / 2.0) ? 40 : 0));
    Field fourth = new Titan().forecast(input).leads().get(3).values();
    double area = IntStream.range(0, 6400).filter(i -> fourth.values()[i] >= 30).count();
    assertThat(area).isCloseTo(400 * Math.PI * Math.pow(1.05, 4), within(40.0));
  }
}
