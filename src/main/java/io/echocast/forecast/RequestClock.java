package io.echocast.forecast;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Holds one request's deadline, and records how long each stage takes. It is thread-safe. */
public final class RequestClock {
  private final long began;
  private final Duration limit;
  private final Map<RequestStage, Long> nanos = new ConcurrentHashMap<>();

  /** Starts now, and allows this much time. */
  public RequestClock(Duration limit) {
    this(System.nanoTime(), limit);
  }

  private RequestClock(long began, Duration limit) {
    this.began = began;
    this.limit = limit;
  }

  /** Starts now, with a deadline that is never reached in practice. */
  public static RequestClock unlimited() {
    return new RequestClock(Duration.ofDays(365));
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

  /** Does a piece of work, unless the deadline has passed, and adds its time to a stage. */
  public <T> T time(RequestStage stage, Supplier<T> work) {
    check();
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      add(stage, Duration.ofNanos(System.nanoTime() - start));
    }
  }

  /**
   * Does work whose stages run in parallel. The threads record their times on the clock that {@code
   * work} is given, and the elapsed time is then divided among the stages in those proportions.
   */
  public void together(Consumer<RequestClock> work) {
    check();
    RequestClock threads = new RequestClock(began, limit);
    long start = System.nanoTime();
    work.accept(threads);
    long recorded = threads.nanos.values().stream().mapToLong(each -> each).sum();
    double share = (double) (System.nanoTime() - start) / Math.max(1, recorded);
    threads.nanos.forEach((stage, each) -> nanos.merge(stage, Math.round(share * each), Long::sum));
  }

  /** {@link #time} for work with no result. */
  public void run(RequestStage stage, Runnable work) {
    time(
        stage,
        () -> {
          work.run();
          return stage;
        });
  }

  public void add(RequestStage stage, Duration time) {
    nanos.merge(stage, time.toNanos(), Long::sum);
  }

  public Duration spent(RequestStage stage) {
    return Duration.ofNanos(nanos.getOrDefault(stage, 0L));
  }
}
