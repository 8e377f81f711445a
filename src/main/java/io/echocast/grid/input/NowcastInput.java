package io.echocast.grid.input;

import java.util.List;

/**
 * All that a nowcast starts from.
 *
 * @param warnings what the caller should know about how the input was read and repaired
 */
public record NowcastInput(RadarSequence radar, NwpBackground background, List<String> warnings) {
  /** An input of radar frames only, with no warnings. */
  public static NowcastInput of(RadarSequence radar) {
    return new NowcastInput(radar, NwpBackground.NONE, List.of());
  }
}
