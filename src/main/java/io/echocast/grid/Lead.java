package io.echocast.grid;

import java.time.Duration;
import java.util.BitSet;

/**
 * The forecast for one lead time.
 *
 * @param ahead the time since the latest radar frame
 * @param values NaN exactly where the latest frame has no data
 * @param inflow the covered cells, by index, whose air comes from outside the radar coverage. Their
 *     values are a guess, not a forecast from observed echo
 */
public record Lead(Duration ahead, Field values, BitSet inflow) {}
