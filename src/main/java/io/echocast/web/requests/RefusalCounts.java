package io.echocast.web.requests;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The counter {@code echocast_refusals_total}. */
@Component
public class RefusalCounts {
  /** What the service was short of. */
  public enum Reason {
    QUEUE_FULL,
    CLIENT_SHARE,
    SHUTTING_DOWN,
    DEADLINE,
    TOO_LARGE,
    OUT_OF_MEMORY,
    SLOW_CLIENT,
    DISK_FULL
  }

  private final MeterRegistry meters;

  RefusalCounts(MeterRegistry meters) {
    this.meters = meters;
    Stream.of(Reason.values()).forEach(this::counter);
  }

  public void count(Reason reason) {
    counter(reason).increment();
  }

  private Counter counter(Reason reason) {
    return Counter.builder("echocast.refusals")
        .description("Requests that were turned away or given up, for want of room or time")
        .tag("reason", reason.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .register(meters);
  }
}
