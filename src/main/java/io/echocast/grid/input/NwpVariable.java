package io.echocast.grid.input;

import java.util.Locale;

/** The weather model's variables that a nowcast can use. */
public enum NwpVariable {
  /** Wind towards the east, m/s. */
  U,
  /** Wind towards the north, m/s. */
  V,
  /** Relative humidity, per cent. */
  RH;

  /** The name in requests and replies: u, v or rh. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
