package io.echocast.feeds;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The work that a feed's frames have asked for, in order of radar time. */
final class Backlog {
  /** A feed that falls further behind skips its oldest nowcasts. */
  private static final int MOST_NOWCASTS = 20;

  private final NavigableSet<Instant> toForecast = new TreeSet<>();
  private final NavigableSet<Instant> toScore = new TreeSet<>();
  private boolean busy;

  /** A nowcast to make, if any, and the frames that can then score earlier ones. */
  record Step(@Nullable Instant forecast, List<Instant> score) {}

  /** Returns whether the caller must start a worker: none is at work. */
  synchronized boolean add(@Nullable Instant forecast, Collection<Instant> score) {
    if (forecast != null) {
      toForecast.add(forecast);
    }
    if (toForecast.size() > MOST_NOWCASTS) {
      toForecast.pollFirst();
    }
    toScore.addAll(score);
    boolean idle = !busy;
    busy = true;
    return idle;
  }

  /** The next step; null ends the worker's turn. */
  synchronized @Nullable Step next() {
    if (toForecast.isEmpty() && toScore.isEmpty()) {
      busy = false;
      return null;
    }
    Instant forecast = toForecast.pollFirst();
    // A frame waits for every nowcast from before its time.
    var ready = toForecast.isEmpty() ? toScore : toScore.headSet(toForecast.first(), true);
    Step step = new Step(forecast, List.copyOf(ready));
    ready.clear();
    return step;
  }

  synchronized boolean busy() {
    return busy;
  }
}
