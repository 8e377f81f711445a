package io.echocast.registry;

import io.echocast.forecast.Step;
import io.echocast.forecast.Watch;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** The histogram {@code echocast_stage_seconds}. */
@Component
public final class StageTimes {
  private static final Duration[] BOUNDS =
      LongStream.of(
              1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000,
              200_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final Map<Step, Timer> timers = new EnumMap<>(Step.class);

  StageTimes(MeterRegistry meters) {
    for (Step step : Step.values()) {
      timers.put(
          step,
          Timer.builder("echocast.stage")
              .description("The time that a nowcast spends in each stage")
              .tag("stage", step.key())
              .serviceLevelObjectives(BOUNDS)
              .register(meters));
    }
  }

  /** Counts the stages that a finished piece of work went through. */
  public void record(Watch watch) {
    timers.forEach(
        (step, timer) -> {
          if (!watch.spent(step).isZero()) {
            timer.record(watch.spent(step));
          }
        });
  }
}
