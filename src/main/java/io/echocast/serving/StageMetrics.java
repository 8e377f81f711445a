package io.echocast.serving;

import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** The histogram {@code echocast_stage_seconds}. */
@Component
public final class StageMetrics {
  private static final Duration[] BOUNDS =
      LongStream.of(
              1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000,
              200_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final Map<RequestStage, Timer> timers = new EnumMap<>(RequestStage.class);

  StageMetrics(MeterRegistry meters) {
    for (RequestStage stage : RequestStage.values()) {
      timers.put(
          stage,
          Timer.builder("echocast.stage")
              .description("The time that a nowcast spends in each stage")
              .tag("stage", stage.key())
              .serviceLevelObjectives(BOUNDS)
              .register(meters));
    }
  }

  /** Records the time of each stage that a finished piece of work went through. */
  public void record(RequestClock clock) {
    timers.forEach(
        (stage, timer) -> {
          if (!clock.spent(stage).isZero()) {
            timer.record(clock.spent(stage));
          }
        });
  }
}
