package io.echocast.forecast;

/** A network gave NaN or infinity. */
public final class NotFiniteException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public NotFiniteException() {
    super("The network gave a value that is not finite");
  }
}
