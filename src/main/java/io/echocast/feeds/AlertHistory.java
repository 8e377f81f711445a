package io.echocast.feeds;

import io.echocast.feeds.alerts.Alert;
import io.echocast.feeds.alerts.AlertOutcome;
import io.echocast.feeds.store.AlertLog;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A feed's alerts with what was then observed, and how well they did.
 *
 * @param entries the open alerts, and then the others, the last to end first
 */
public record AlertHistory(
    String feed, Summary summary, List<String> warnings, List<AlertOutcome> entries) {
  private static final int MOST_ENTRIES = 10_000;

  /**
   * The entries by their result. A score is null if it is undefined.
   *
   * @param pod the probability of detection: hits / (hits + misses)
   * @param far the false alarm ratio: false alarms / (hits + false alarms)
   * @param medianWarningMinutes of the hits
   */
  public record Summary(
      int hits,
      int misses,
      int falseAlarms,
      int unverified,
      int open,
      @Nullable Double pod,
      @Nullable Double far,
      @Nullable Double medianWarningMinutes) {
    static Summary of(List<AlertOutcome> entries) {
      List<String> results = entries.stream().map(AlertOutcome::result).toList();
      int hits = Collections.frequency(results, "hit");
      int misses = Collections.frequency(results, "miss");
      int falseAlarms = Collections.frequency(results, "false-alarm");
      double[] warnings =
          entries.stream()
              .filter(entry -> entry.result().equals("hit"))
              .mapToDouble(entry -> Objects.requireNonNull(entry.warningMinutes()))
              .sorted()
              .toArray();
      return new Summary(
          hits,
          misses,
          falseAlarms,
          Collections.frequency(results, "unverified"),
          Collections.frequency(results, "open"),
          share(hits, hits + misses),
          share(falseAlarms, hits + falseAlarms),
          hits == 0 ? null : (warnings[(hits - 1) / 2] + warnings[hits / 2]) / 2);
    }

    private static @Nullable Double share(int part, int whole) {
      return whole == 0 ? null : Math.round(1000.0 * part / whole) / 1000.0;
    }
  }

  /** The entries that ended within a span of radar time, and without {@code to} the open ones. */
  public static AlertHistory of(
      Feed feed,
      AlertLog log,
      @Nullable Instant from,
      @Nullable Instant to,
      @Nullable String area,
      List<String> ofRequest) {
    List<AlertOutcome> ended = log.outcomes(feed.id(), from, to, area, MOST_ENTRIES + 1);
    List<String> warnings = new ArrayList<>(ofRequest);
    if (ended.size() > MOST_ENTRIES) {
      ended = ended.subList(0, MOST_ENTRIES);
      warnings.add(
          "Only the latest 10,000 entries are listed and counted. Use to= for earlier ones.");
    }
    // This process may still show as open an alert that the database has as ended.
    Set<Alert> finished = ended.stream().map(AlertOutcome::alert).collect(Collectors.toSet());
    Stream<AlertOutcome> open =
        feed.openOutcomes().stream()
            .filter(
                entry ->
                    to == null
                        && (area == null || area.equals(entry.area()))
                        && !finished.contains(entry.alert()));
    List<AlertOutcome> entries = Stream.concat(open, ended.stream()).toList();
    return new AlertHistory(feed.name(), Summary.of(entries), warnings, entries);
  }
}
