package io.echocast.polar;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Groups the volumes of radars that do not scan in step into frames. The frames follow at the cycle
 * of the slowest radar. They are counted back from the latest volumes, so that the frame that a
 * nowcast starts from is as complete as it can be.
 */
public final class FrameGrouping {
  /** Volumes that start this share of a cycle apart, or more, are not of the same frame. */
  public static final double WIDEST_SPREAD = 0.85;

  /** The cycle that is assumed where no radar has two volumes. */
  public static final Duration DEFAULT_CYCLE = Duration.ofMinutes(6);

  private static final long LONGEST_CYCLE = 15 * 60 + 45;

  /** When one radar's volume starts. */
  public record Start(String radar, Instant time) {
    private long second() {
      return time.getEpochSecond();
    }
  }

  private FrameGrouping() {}

  /**
   * The frames by time, each with at most one volume of a radar: the latest, if it has several. A
   * frame is dated by the radar that starts first.
   *
   * @param step the time between frames, or null to find it
   */
  public static NavigableMap<Instant, List<Start>> of(
      Collection<Start> volumes, @Nullable Duration step) {
    NavigableMap<Instant, List<Start>> frames = new TreeMap<>();
    if (volumes.stream().map(Start::radar).distinct().count() == 1) {
      volumes.forEach(volume -> frames.put(volume.time(), List.of(volume)));
      return frames;
    }
    long cycle = step == null ? slowestCycle(volumes) : step.toSeconds();
    Deque<Start> left =
        volumes.stream()
            .sorted(Comparator.comparing(Start::time).thenComparing(Start::radar).reversed())
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!left.isEmpty()) {
      groupRun(left, cycle, frames);
    }
    return frames;
  }

  /** Takes frames off the volumes, which are newest first, until a whole frame is missing. */
  private static void groupRun(Deque<Start> left, long cycle, Map<Instant, List<Start>> frames) {
    long newest = left.getFirst().second();
    Start leader = latestAfter(left, newest - WIDEST_SPREAD * cycle).getLast();
    // A frame's window is centred on its volumes, so that jitter does not move one to the next.
    double before = (cycle - (newest - leader.second())) / 2.0;
    for (long expected = leader.second(); !left.isEmpty(); expected -= cycle) {
      double from = expected - before;
      List<Start> frame = List.copyOf(latestAfter(left, from));
      if (frame.isEmpty()) {
        return;
      }
      while (!left.isEmpty() && left.getFirst().second() > from) {
        left.removeFirst();
      }
      // Follow the leader, whose cycle need not be a whole number of seconds, or constant.
      for (Start volume : frame) {
        if (volume.radar().equals(leader.radar())
            && Math.abs(volume.second() - expected) < cycle / 4) {
          expected = volume.second();
        }
      }
      frames.put(Instant.ofEpochSecond(expected), frame);
    }
  }

  /** Each radar's latest volume after a second, newest first. */
  private static Deque<Start> latestAfter(Deque<Start> newestFirst, double second) {
    Set<String> seen = new HashSet<>();
    Deque<Start> latest = new ArrayDeque<>();
    for (Start volume : newestFirst) {
      if (volume.second() <= second) {
        break;
      }
      if (seen.add(volume.radar())) {
        latest.add(volume);
      }
    }
    return latest;
  }

  /** A radar with few volumes has lost some, and its intervals say nothing of its cycle. */
  private static long slowestCycle(Collection<Start> volumes) {
    Collection<List<Start>> radars =
        volumes.stream().collect(Collectors.groupingBy(Start::radar)).values();
    int most = radars.stream().mapToInt(List::size).max().orElse(0);
    return radars.stream()
        .filter(own -> 3 * own.size() >= most && own.size() >= Math.min(3, most))
        .map(own -> medianInterval(List.of(own.stream().map(Start::time).toList())))
        .flatMap(Optional::stream)
        .max(Comparator.naturalOrder())
        .orElse(DEFAULT_CYCLE)
        .toSeconds();
  }

  /** The median interval within some series of times, leaving out those too long to be a cycle. */
  public static Optional<Duration> medianInterval(
      Collection<? extends Collection<Instant>> series) {
    List<Long> intervals = new ArrayList<>();
    for (Collection<Instant> times : series) {
      long[] seconds = times.stream().mapToLong(Instant::getEpochSecond).sorted().toArray();
      for (int i = 1; i < seconds.length; i++) {
        intervals.add(seconds[i] - seconds[i - 1]);
      }
    }
    intervals.removeIf(interval -> interval < 30 || interval > LONGEST_CYCLE);
    Collections.sort(intervals);
    return intervals.isEmpty()
        ? Optional.empty()
        : Optional.of(Duration.ofSeconds(intervals.get((intervals.size() - 1) / 2)));
  }
}
