package io.echocast.forecast;

import io.echocast.grid.Lead;
import io.echocast.grid.input.NwpUse;
import io.echocast.motion.MotionField;
import java.util.List;

/**
 * What a method made of its input, on the input's grid.
 *
 * @param leads the 20 leads in dBZ, one radar step apart
 * @param motion the motion that the echo follows
 * @param warnings the method's own, without those of the input
 */
public record Forecast(List<Lead> leads, MotionField motion, NwpUse nwp, List<String> warnings) {}
