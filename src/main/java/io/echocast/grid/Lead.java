package io.echocast.grid;

import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The forecast for one lead time.
 *
 * @param ahead the time since the latest radar frame
 * @param values NaN exactly where the latest frame has no data
 * @param inflow the covered cells, by index, whose air comes from outside the radar coverage. Their
 *     values are a guess, not a forecast from observed echo
 * @param chances null unless the method forecasts a probability distribution
 */
public record Lead(Duration ahead, Field values, BitSet inflow, @Nullable BlockChances chances) {
  /** With no chances. */
  public Lead(Duration ahead, Field values, BitSet inflow) {
    this(ahead, values, inflow, null);
  }
}
