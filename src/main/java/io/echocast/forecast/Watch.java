package io.echocast.forecast;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;

/** One request's clock: the time that each stage took, and the deadline. Any thread may use it. */
public final class Watch {
  private final long began = System.nanoTime();
  private final Duration limit;
  private final AtomicLongArray nanos = new AtomicLongArray(Step.values().length);

  /** Starts now, and allows this much time. */
  public Watch(Duration limit) {
    this.limit = limit;
  }

  /** Starts now, with no deadline to speak of. */
  public static Watch unhurried() {
    return new Watch(Duration.ofDays(365));
  }

  /** The time until the deadline; negative once it has passed. */
  public Duration left() {
    return limit.minusNanos(System.nanoTime() - began);
  }

  /** Throws {@link DeadlineException} once the deadline has passed. */
  public void check() {
    if (left().isNegative()) {
      throw new DeadlineException(limit);
    }
  }

  /** Does a piece of work, unless the deadline has passed, and books its time to a stage. */
  public <T> T time(Step step, Supplier<T> work) {
    check();
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      add(step, Duration.ofNanos(System.nanoTime() - start));
    }
  }

  public void add(Step step, Duration time) {
    nanos.addAndGet(step.ordinal(), time.toNanos());
  }

  public Duration spent(Step step) {
    return Duration.ofNanos(nanos.get(step.ordinal()));
  }
}
