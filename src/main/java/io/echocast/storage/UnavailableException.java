package io.echocast.storage;

/** The request cannot be served now, but may be in a few seconds. The message is for the user. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message) {
    super(message);
  }
}
