package io.echocast.serving;

import java.time.Duration;

/** The queue has refused the work, which may be sent again later. */
public final class BusyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the work was refused. */
  public enum Reason {
    QUEUE_FULL,
    SHUTTING_DOWN,
    DEADLINE
  }

  private final Reason reason;
  private final Duration retryAfter;

  BusyException(Reason reason, Duration retryAfter, String message) {
    super(message);
    this.reason = reason;
    this.retryAfter = retryAfter;
  }

  public Reason reason() {
    return reason;
  }

  /** An estimate of how long the work that is waiting now will take. */
  public Duration retryAfter() {
    return retryAfter;
  }
}
