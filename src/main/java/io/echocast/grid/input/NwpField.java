package io.echocast.grid.input;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import java.time.Instant;

/**
 * One variable of a weather model at one time and level, on the model's own grid. Winds point to
 * true east and north.
 *
 * @param level 0 for the main level (wind at 1350 m, humidity at 150 m); 1 and 2 for further ones
 */
public record NwpField(NwpVariable variable, int level, Instant time, Grid grid, Field values) {
  /** The levels that one variable can have. */
  public static final int MAX_LEVELS = 3;
}
