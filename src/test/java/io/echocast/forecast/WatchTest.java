package io.echocast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.echocast.Blobs;
import io.echocast.grid.Observations;
import io.echocast.nets.Model;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class WatchTest {
  @Test
  void stagesSideBySideShareTheTimeThatPassed() {
    Watch watch = Watch.unhurried();
    watch.together(
        threads -> {
          threads.add(Step.ENCODER, Duration.ofHours(1));
          threads.add(Step.GENERATORS, Duration.ofHours(3));
        });
    assertThat(watch.spent(Step.GENERATORS)).isLessThan(Duration.ofHours(1));
    assertThat(watch.spent(Step.GENERATORS).toNanos())
        .isCloseTo(3 * watch.spent(Step.ENCODER).toNanos(), withinPercentage(5));
  }

  @Test
  void theNetworkBooksItsStagesAndStopsAtItsDeadline() {
    Observations input = Blobs.input(Blobs.moving(48, 48, Blobs.showers(1), 1, 1));
    try (Model model = Model.bundled("mr-dcgan-radar")) {
      Watch watch = Watch.unhurried();
      Nowcaster.of(model).forecast(input, watch, lead -> true);
      assertThat(
              List.of(Step.MOTION, Step.ADVECTION, Step.ENCODER, Step.GENERATORS, Step.CALIBRATION))
          .noneMatch(step -> watch.spent(step).isZero());
      assertThatThrownBy(
              () ->
                  Nowcaster.of(model).forecast(input, new Watch(Duration.ofNanos(1)), lead -> true))
          .isInstanceOf(DeadlineException.class);
    }
  }
}
