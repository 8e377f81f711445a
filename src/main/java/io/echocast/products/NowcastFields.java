package io.echocast.products;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.motion.MotionField;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The recent past and the forecast on one grid: what every product is made from.
 *
 * @param observed at least the latest frame, oldest first; gaps are allowed. Products look an hour
 *     back if the frames reach that far
 * @param leads dBZ, one {@code step} apart. A request for some leads may have only those that it
 *     needs
 * @param motion in cells a {@code step}
 */
public record NowcastFields(
    Grid grid, Duration step, List<Frame> observed, List<Lead> leads, MotionField motion) {
  /** How far back the observed part of a product reaches. */
  public static final Duration PAST = Duration.ofHours(1);

  public Frame latest() {
    return observed.get(observed.size() - 1);
  }

  public Instant referenceTime() {
    return latest().time();
  }

  /** The observed frames of the past hour, with the latest. */
  public List<Frame> pastHour() {
    Instant from = referenceTime().minus(PAST);
    return observed.stream().filter(frame -> !frame.time().isBefore(from)).toList();
  }

  /** The same forecast with a longer or shorter past, which ends in the same frame. */
  public NowcastFields withObserved(List<Frame> frames) {
    return new NowcastFields(grid, step, frames, leads, motion);
  }

  /** A duration in minutes, which need not be whole. */
  public static double minutes(Duration duration) {
    return duration.toMillis() / 60_000.0;
  }
}
