package io.echocast.grid;

import java.util.List;

/**
 * All that a nowcast starts from.
 *
 * @param warnings what the caller should know about how the input was read and repaired
 */
public record Observations(RadarSequence radar, Background background, List<String> warnings) {
  /** Radar alone, with nothing to warn of. */
  public static Observations of(RadarSequence radar) {
    return new Observations(radar, Background.NONE, List.of());
  }
}
