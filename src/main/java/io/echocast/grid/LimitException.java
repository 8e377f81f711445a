package io.echocast.grid;

/** Input past a size limit. The message names the limit and the setting that raises it. */
public final class LimitException extends InputException {
  private static final long serialVersionUID = 1L;

  public LimitException(String message) {
    super(message);
  }
}
