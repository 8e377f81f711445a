package io.echocast.grid;

/** Input that cannot be used. The message is for the user: it names the cause and what to do. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
