package io.echocast.datasets;

import java.time.Instant;
import java.util.List;

/**
 * The summary of a data set.
 *
 * @param id distinguishes it from an earlier or later data set of the same name
 * @param description its source and credit, which models trained on it carry
 * @param simulated whether its rain is simulated; models trained on it are labelled so
 * @param frames the frames in its events
 * @param unusedFrames frames that were read but are in no event: copies, frames off the cadence,
 *     and runs too short to hold an input and a target
 * @param gaps how many breaks lie between its runs of frames
 * @param nwp for each NWP variable and level, the input windows that have it
 * @param skippedFiles how many files could not be read
 */
public record Dataset(
    String name,
    String id,
    String description,
    boolean simulated,
    Instant createdAt,
    Instant from,
    Instant to,
    int events,
    int frames,
    int windows,
    int unusedFrames,
    int gaps,
    Coverage coverage,
    List<NwpMatch> nwp,
    String splitBy,
    List<PartSize> parts,
    int skippedFiles,
    long bytes,
    List<String> warnings) {

  /**
   * Three shares from 0 to 1.
   *
   * @param time the frames present, out of those that the cadence allows between the first and the
   *     last
   * @param area the cells that the radar sees, averaged over the frames
   * @param echo the cells with 20 dBZ or more, of those seen, averaged over the frames
   */
  public record Coverage(double time, double area, double echo) {}

  /**
   * How many windows have an NWP variable at a level, and their share of all. Level 1 is the main
   * one.
   */
  public record NwpMatch(String variable, int level, int windows, double share) {}

  /** The size of one part. A window is ten frames in a row with at least one more after them. */
  public record PartSize(SplitPart part, int events, int frames, int windows) {}

  /** The size of a part. */
  public PartSize size(SplitPart part) {
    return parts.stream()
        .filter(size -> size.part() == part)
        .findFirst()
        .orElse(
            part == SplitPart.ALL
                ? new PartSize(part, events, frames, windows)
                : new PartSize(part, 0, 0, 0));
  }
}
