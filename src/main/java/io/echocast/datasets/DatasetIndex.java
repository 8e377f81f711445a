package io.echocast.datasets;

import io.echocast.grid.StoredGrid;
import io.echocast.grid.input.NwpPairing;
import io.echocast.grid.input.NwpVariable;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A data set's {@code index.json}: where each event's fields lie in {@code fields.bin}. */
record DatasetIndex(int formatVersion, List<StoredGrid> grids, List<StoredEvent> events) {
  static final int FORMAT_VERSION = 1;
  static final String INDEX_FILE = "index.json";
  static final String FIELD_FILE = "fields.bin";

  /**
   * An unbroken run of frames. Its grid is given as a position in the index's list of grids.
   *
   * @param jitter how many seconds each frame's scan time differs from a steady cadence
   */
  record StoredEvent(
      String name,
      SplitPart part,
      int grid,
      Instant start,
      long stepSeconds,
      long[] offsets,
      List<NwpSeries> nwp,
      int[] jitter) {

    /** The scan times of some frames, by which NWP fields are paired with them. */
    List<Instant> times(int first, int count) {
      return IntStream.range(first, first + count)
          .mapToObj(i -> start.plusSeconds(i * stepSeconds + jitter[i]))
          .toList();
    }
  }

  /** The fields of one variable and level around an event, oldest first. */
  record NwpSeries(NwpVariable variable, int level, int grid, long[] seconds, long[] offsets) {
    /** No field further than this from a window's frames can be paired with them. */
    static final Duration MARGIN = NwpPairing.STALE.plusHours(1);

    /** The positions of the fields that a nowcast from these frames would use; none if stale. */
    int[] pairedWith(List<Instant> frames) {
      Instant latest = frames.get(frames.size() - 1);
      List<Instant> near =
          Arrays.stream(
                  seconds, position(frames.get(0).minus(MARGIN)), position(latest.plus(MARGIN)))
              .mapToObj(Instant::ofEpochSecond)
              .toList();
      if (near.isEmpty()) {
        return new int[0];
      }
      List<Instant> chosen = NwpPairing.choose(near, frames);
      Duration age = Duration.between(chosen.get(chosen.size() - 1), latest).abs();
      return age.compareTo(NwpPairing.STALE) > 0
          ? new int[0]
          : chosen.stream().distinct().mapToInt(this::position).toArray();
    }

    private int position(Instant time) {
      int found = Arrays.binarySearch(seconds, time.getEpochSecond());
      return found >= 0 ? found : -found - 1;
    }
  }
}
