package io.echocast.grid;

import java.time.Duration;
import java.util.BitSet;

/**
 * One time of a nowcast.
 *
 * @param ahead the time from the latest radar frame
 * @param values NaN exactly where the latest frame has no data
 * @param inflow the covered cells, by index, whose air comes from outside the coverage: their
 *     values are a guess, not a forecast from observed echo
 */
public record Lead(Duration ahead, Field values, BitSet inflow) {}
