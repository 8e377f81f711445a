package io.echocast.datasets;

import io.echocast.datasets.DatasetReport.Gap;
import io.echocast.datasets.FrameSeries.Entry;
import io.echocast.grid.input.ScanTimeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts an archive's frames into unbroken runs.
 *
 * <p>A track is the continuous record of one grid. If two files or folders have different frames
 * for the same time, each gets its own track. Identical frames for one time are duplicates.
 *
 * @param allSeries the runs long enough to hold an input and a target, oldest first
 * @param gaps the breaks within each track
 * @param completeness the frames present, of those that the cadence allows
 * @param extraTracks how many tracks hold runs, beyond one for each grid
 */
record FrameSorter(
    List<FrameSeries> allSeries, List<Gap> gaps, double completeness, int extraTracks) {
  private static final Duration SAME_TIME = Duration.ofSeconds(44);
  private static final long SHORTEST_STEP = ScanTimeline.SHORTEST_STEP.toSeconds();
  private static final long LONGEST_STEP = ScanTimeline.LONGEST_STEP.toSeconds();
  private static final double JITTER = 0.25;

  /**
   * Sorts frames into runs with the cadence {@code step}. If that is null, each run finds its own.
   */
  static FrameSorter of(List<Entry> entries, @Nullable Duration step) {
    List<FrameSeries> allSeries = new ArrayList<>();
    List<Gap> gaps = new ArrayList<>();
    long present = 0;
    int tracks = 0;
    for (List<Entry> grid : grouped(entries, Entry::grid)) {
      for (NavigableMap<Instant, Entry> track : tracks(grid)) {
        List<FrameSeries> all = allSeries(tracks++, List.copyOf(track.values()), step);
        gaps.addAll(gaps(all));
        present += all.stream().mapToInt(series -> series.frames().size()).sum();
        all.stream().filter(series -> series.windows() > 0).forEach(allSeries::add);
      }
    }
    allSeries.sort(Comparator.comparing(FrameSeries::start).thenComparing(FrameSeries::track));
    gaps.sort(Comparator.comparing(Gap::after));
    long missing = gaps.stream().mapToLong(Gap::missingFrames).sum();
    long extraTracks =
        allSeries.stream().map(FrameSeries::track).distinct().count()
            - allSeries.stream().map(FrameSeries::grid).distinct().count();
    return new FrameSorter(
        allSeries, gaps, (double) present / Math.max(1, present + missing), (int) extraTracks);
  }

  private static List<NavigableMap<Instant, Entry>> tracks(List<Entry> grid) {
    List<NavigableMap<Instant, Entry>> tracks = new ArrayList<>();
    for (List<Entry> folder : grouped(grid, e -> folderOf(e.file()))) {
      List<NavigableMap<Instant, Entry>> inFolder = new ArrayList<>();
      for (List<Entry> file : grouped(folder, Entry::file)) {
        NavigableMap<Instant, Entry> frames = new TreeMap<>();
        file.forEach(entry -> frames.putIfAbsent(entry.time(), entry));
        join(inFolder, frames);
      }
      inFolder.forEach(track -> join(tracks, track));
    }
    return tracks;
  }

  private static void join(
      List<NavigableMap<Instant, Entry>> tracks, NavigableMap<Instant, Entry> piece) {
    for (NavigableMap<Instant, Entry> track : tracks) {
      Collection<Entry> meanwhile = track.subMap(piece.firstKey(), piece.lastKey()).values();
      if (piece.values().stream().noneMatch(entry -> contradicts(track, entry))
          && meanwhile.stream().noneMatch(entry -> contradicts(piece, entry))) {
        piece.values().stream()
            .filter(entry -> at(track, entry.time()).isEmpty())
            .forEach(entry -> track.put(entry.time(), entry));
        return;
      }
    }
    tracks.add(piece);
  }

  private static boolean contradicts(NavigableMap<Instant, Entry> track, Entry entry) {
    Collection<Entry> same = at(track, entry.time());
    if (!same.isEmpty()) {
      return same.stream().anyMatch(other -> other.checksum() != entry.checksum());
    }
    // A file of several frames is continuous, so no other file's frame goes between them.
    var before = track.lowerEntry(entry.time());
    var after = track.higherEntry(entry.time());
    return before != null
        && after != null
        && before.getValue().file().equals(after.getValue().file());
  }

  private static Collection<Entry> at(NavigableMap<Instant, Entry> track, Instant time) {
    return track.subMap(time.minus(SAME_TIME), true, time.plus(SAME_TIME), true).values();
  }

  private static List<FrameSeries> allSeries(
      int track, List<Entry> frames, @Nullable Duration fixed) {
    List<FrameSeries> allSeries = new ArrayList<>();
    long usualStep = step(frames, LONGEST_STEP);
    for (int next = 0; next < frames.size(); ) {
      // Each run takes its cadence from its own beginning, since an archive's may change.
      long step =
          fixed != null
              ? fixed.toSeconds()
              : step(
                  frames.subList(next, Math.min(frames.size(), next + FrameSeries.SHORTEST)),
                  usualStep);
      List<Entry> run = new ArrayList<>(List.of(frames.get(next++)));
      for (; next < frames.size(); next++) {
        double steps = (double) seconds(run.get(run.size() - 1), frames.get(next)) / step;
        boolean early = steps < 1 - JITTER;
        if (steps > 1 + JITTER || (early && fixed == null && isFaster(frames, next, step))) {
          break;
        }
        if (!early) {
          run.add(frames.get(next));
        }
      }
      allSeries.add(new FrameSeries(track, Duration.ofSeconds(step), run));
    }
    return allSeries;
  }

  private static boolean isFaster(List<Entry> frames, int from, long step) {
    int to = from + FrameSeries.SHORTEST;
    return to <= frames.size() && step(frames.subList(from, to), step) < step * (1 - JITTER);
  }

  /**
   * The median interval in seconds, rounded to the half minute. Faster scans are thinned to two
   * minutes.
   */
  private static long step(List<Entry> frames, long otherwise) {
    long[] intervals =
        IntStream.range(1, frames.size())
            .mapToLong(i -> seconds(frames.get(i - 1), frames.get(i)))
            .filter(seconds -> seconds <= LONGEST_STEP * (1 + JITTER))
            .sorted()
            .toArray();
    if (intervals.length == 0) {
      return otherwise;
    }
    long median = Math.max(30, Math.round(intervals[(intervals.length - 1) / 2] / 30.0) * 30);
    return Math.min(LONGEST_STEP, median * ((SHORTEST_STEP + median - 1) / median));
  }

  private static List<Gap> gaps(List<FrameSeries> allSeries) {
    List<Gap> gaps = new ArrayList<>();
    for (int i = 1; i < allSeries.size(); i++) {
      FrameSeries before = allSeries.get(i - 1);
      Instant resumed = allSeries.get(i).start();
      double seconds = (double) Duration.between(before.end(), resumed).toSeconds();
      long missing = Math.round(seconds / before.step().toSeconds()) - 1;
      if (missing > 0) {
        gaps.add(new Gap(before.end(), resumed, missing));
      }
    }
    return gaps;
  }

  private static long seconds(Entry from, Entry to) {
    return Duration.between(from.time(), to.time()).toSeconds();
  }

  private static String folderOf(String file) {
    return file.substring(0, file.lastIndexOf('/') + 1);
  }

  private static <K extends Comparable<K>> Collection<List<Entry>> grouped(
      List<Entry> entries, Function<Entry, K> key) {
    Map<K, List<Entry>> groups =
        entries.stream().collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()));
    return groups.values();
  }
}
