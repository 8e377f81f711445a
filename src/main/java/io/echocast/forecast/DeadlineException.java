package io.echocast.forecast;

import java.time.Duration;

/** The work was abandoned because its deadline passed. */
public final class DeadlineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DeadlineException(Duration limit) {
    super("The nowcast was not finished within its " + limit.toMillis() / 1e3 + " s.");
  }
}
