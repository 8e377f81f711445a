package io.echocast.datasets;

import io.echocast.datasets.FrameSeries.Entry;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Made-up index entries. Frames of the same storm and time have the same checksum. */
final class TestEntries {
  static final Instant MIDNIGHT = Instant.parse("2020-06-25T00:00:00Z");

  private TestEntries() {}

  static Entry entry(String file, String storm, long second) {
    int checksum = Objects.hash(storm, second);
    return new Entry(file, 0, MIDNIGHT.plusSeconds(second), checksum, checksum, 1, 0);
  }

  /** A file name with {@code %d} makes a file a frame. */
  static List<Entry> frames(String file, String storm, int firstMinute, int step, int count) {
    return IntStream.range(0, count)
        .map(i -> firstMinute + i * step)
        .mapToObj(minute -> entry(file.formatted(minute), storm, minute * 60L))
        .toList();
  }

  @SafeVarargs
  static FrameSorter sorted(List<Entry>... files) {
    return FrameSorter.of(Arrays.stream(files).flatMap(List::stream).toList(), null);
  }
}
