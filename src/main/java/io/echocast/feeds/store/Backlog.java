package io.echocast.feeds.store;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A feed's queue of work, in order of radar time. An item stays here until its result is stored. A
 * feed that cannot keep up skips its older nowcasts, but never the latest.
 *
 * @param arrived frames that are waiting for the rest of their batch
 * @param toForecast for each radar time, when its nowcast was requested
 */
public record Backlog(
    NavigableSet<Instant> arrived,
    NavigableMap<Instant, Instant> toForecast,
    NavigableSet<Instant> toScore) {
  static final Backlog NONE =
      new Backlog(
          Collections.emptyNavigableSet(),
          Collections.emptyNavigableMap(),
          Collections.emptyNavigableSet());

  private static final int MOST_NOWCASTS = 20;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  /** One nowcast to make. If a frame arrives while it is being made, it is requested again. */
  public record PendingRun(Instant time, Instant askedAt) {}

  public Backlog withArrivals(Collection<Instant> frames) {
    return new Backlog(union(arrived, frames), toForecast, toScore);
  }

  Backlog withArrivalsToScore() {
    return new Backlog(NONE.arrived, toForecast, union(toScore, arrived));
  }

  Backlog withRequest(Instant time, Instant now) {
    NavigableMap<Instant, Instant> asked = new TreeMap<>(toForecast);
    // Make it later than the previous request, even if another machine's clock set that one.
    asked.merge(time, now, (before, at) -> at.isAfter(before) ? at : before.plusNanos(1));
    if (asked.size() > MOST_NOWCASTS) {
      asked.pollFirstEntry();
    }
    return new Backlog(arrived, asked, toScore);
  }

  public Optional<PendingRun> next(Instant now) {
    return toForecast.entrySet().stream()
        .filter(
            entry ->
                !entry.getValue().plus(LONGEST_WAIT).isBefore(now)
                    || entry.getKey().equals(toForecast.lastKey()))
        .map(entry -> new PendingRun(entry.getKey(), entry.getValue()))
        .findFirst();
  }

  /** Removes a finished request, and the older ones that were skipped. */
  public Backlog without(PendingRun done) {
    NavigableMap<Instant, Instant> left = new TreeMap<>(toForecast.tailMap(done.time(), true));
    left.entrySet().remove(Map.entry(done.time(), done.askedAt()));
    return new Backlog(arrived, left, toScore);
  }

  /**
   * The frames that can be scored now. A frame must wait until all earlier nowcasts have been made.
   */
  public List<Instant> scorable() {
    return List.copyOf(
        toForecast.isEmpty() ? toScore : toScore.headSet(toForecast.firstKey(), true));
  }

  public Backlog withoutScored(Collection<Instant> frames) {
    NavigableSet<Instant> left = new TreeSet<>(toScore);
    frames.forEach(left::remove);
    return new Backlog(arrived, toForecast, left);
  }

  private static NavigableSet<Instant> union(Collection<Instant> some, Collection<Instant> more) {
    NavigableSet<Instant> all = new TreeSet<>(some);
    all.addAll(more);
    return all;
  }
}
