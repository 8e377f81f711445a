package io.echocast.feeds;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The work that a feed's frames have asked for, in order of radar time. A feed that cannot keep up
 * skips its older nowcasts, and never the latest.
 */
final class Backlog {
  private static final int MOST_NOWCASTS = 20;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** By radar time, when each was asked for. */
  private final NavigableMap<Instant, Instant> toForecast = new TreeMap<>();

  private final NavigableSet<Instant> toScore = new TreeSet<>();
  private boolean busy;

  /** A nowcast to make, if any, and the frames that can then score earlier ones. */
  record Step(@Nullable Instant forecast, List<Instant> score) {}

  /** Returns whether the caller must start a worker: none is at work. */
  synchronized boolean add(@Nullable Instant forecast, Collection<Instant> score, Instant now) {
    if (forecast != null) {
      toForecast.put(forecast, now);
    }
    if (toForecast.size() > MOST_NOWCASTS) {
      toForecast.pollFirstEntry();
    }
    toScore.addAll(score);
    boolean idle = !busy;
    busy = true;
    return idle;
  }

  /** The next step; null ends the worker's turn. */
  synchronized @Nullable Step next(Instant now) {
    if (toForecast.isEmpty() && toScore.isEmpty()) {
      busy = false;
      return null;
    }
    Map.Entry<Instant, Instant> first = toForecast.pollFirstEntry();
    while (first != null
        && !toForecast.isEmpty()
        && first.getValue().plus(LONGEST_WAIT).isBefore(now)) {
      first = toForecast.pollFirstEntry();
    }
    // A frame waits for every nowcast from before its time.
    Set<Instant> ready =
        toForecast.isEmpty() ? toScore : toScore.headSet(toForecast.firstKey(), true);
    Step step = new Step(first == null ? null : first.getKey(), List.copyOf(ready));
    ready.clear();
    return step;
  }

  synchronized boolean busy() {
    return busy;
  }
}
