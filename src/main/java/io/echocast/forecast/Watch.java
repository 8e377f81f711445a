package io.echocast.forecast;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One request's clock: the time that each stage took, and the deadline. Any thread may use it. */
public final class Watch {
  private final long began;
  private final Duration limit;
  private final AtomicLongArray nanos = new AtomicLongArray(Step.values().length);

  /** Starts now, and allows this much time. */
  public Watch(Duration limit) {
    this(System.nanoTime(), limit);
  }

  private Watch(long began, Duration limit) {
    this.began = began;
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

  /**
   * Does work whose stages run side by side on several threads. They book on the watch that it is
   * given, and the time that the whole took is then shared out among them in that proportion.
   */
  public void together(Consumer<Watch> work) {
    check();
    Watch threads = new Watch(began, limit);
    long start = System.nanoTime();
    work.accept(threads);
    double share =
        (double) (System.nanoTime() - start)
            / Math.max(1, IntStream.range(0, nanos.length()).mapToLong(threads.nanos::get).sum());
    for (int step = 0; step < nanos.length(); step++) {
      nanos.addAndGet(step, Math.round(share * threads.nanos.get(step)));
    }
  }

  /** {@link #time} for work with no result. */
  public void run(Step step, Runnable work) {
    time(
        step,
        () -> {
          work.run();
          return step;
        });
  }

  public void add(Step step, Duration time) {
    nanos.addAndGet(step.ordinal(), time.toNanos());
  }

  public Duration spent(Step step) {
    return Duration.ofNanos(nanos.get(step.ordinal()));
  }
}
