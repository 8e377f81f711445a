package io.echocast.datasets;

import io.echocast.datasets.Dataset.NwpMatch;
import java.time.Instant;
import java.util.List;

/** The details of a data set, as its {@code report.json} holds them. */
public record DatasetReport(List<EventReport> events, List<Gap> gaps, List<SkippedFile> skipped) {
  static final String FILE = "report.json";

  /**
   * One unbroken run of frames.
   *
   * @param file the file that its first frame came from
   * @param area the share of cells that the radar sees
   * @param echo the share of those with 20 dBZ or more
   */
  public record EventReport(
      String name,
      SplitPart part,
      String file,
      Instant from,
      Instant to,
      long stepSeconds,
      int frames,
      int windows,
      String crs,
      int rows,
      int columns,
      long resolutionMetres,
      double area,
      double echo,
      List<NwpMatch> nwp) {}

  /** A break between the frames at two times. */
  public record Gap(Instant after, Instant before, long missingFrames) {}

  /** A file that was left out, and why. */
  public record SkippedFile(String file, String reason) {}
}
