package io.echocast.serving;

import java.time.Duration;

/** Work that the queue has turned away for now. */
public final class BusyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why. */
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

  /** About when the work that waits now will be done. */
  public Duration retryAfter() {
    return retryAfter;
  }
}
