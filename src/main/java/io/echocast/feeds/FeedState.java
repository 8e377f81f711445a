package io.echocast.feeds;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that processes must agree on about one feed. It is stored as JSON in the feed's row, and
 * names files by their path in the feed's folder.
 *
 * @param folderProblems why files of a watched folder were refused
 */
record FeedState(
    Holdings holdings,
    Backlog backlog,
    Publication publication,
    Ledgers ledgers,
    List<String> folderProblems) {

  static FeedState empty() {
    return new FeedState(
        Holdings.NONE, Backlog.NONE, Publication.first(Instant.now()), Ledgers.NONE, List.of());
  }

  FeedState with(Holdings changed) {
    return new FeedState(changed, backlog, publication, ledgers, folderProblems);
  }

  FeedState with(Backlog changed) {
    return new FeedState(holdings, changed, publication, ledgers, folderProblems);
  }

  FeedState with(Publication changed) {
    return new FeedState(holdings, backlog, changed, ledgers, folderProblems);
  }

  FeedState with(Ledgers changed) {
    return new FeedState(holdings, backlog, publication, changed, folderProblems);
  }

  FeedState withFolderProblems(List<String> changed) {
    return new FeedState(holdings, backlog, publication, ledgers, changed);
  }

  /** Asks for one nowcast, and the scoring, of the frames stored since the last call. */
  FeedState caughtUp() {
    if (backlog.arrived().isEmpty() || holdings.radar().isEmpty()) {
      return this;
    }
    Instant latest = holdings.radar().lastKey();
    boolean matters = !backlog.arrived().last().isBefore(publication.oldestInUse(latest));
    Backlog scoring = backlog.scoringArrivals();
    return with(matters ? scoring.asking(latest, Instant.now()) : scoring);
  }

  /** Asks for the nowcast of the latest frame again. */
  FeedState askingAgain() {
    return holdings.radar().isEmpty() || !backlog.toForecast().isEmpty()
        ? this
        : with(backlog.asking(holdings.radar().lastKey(), Instant.now()));
  }

  /** Whether the published run is not yet in the ledgers. */
  boolean runToEnter() {
    Publication.StoredRun run = publication.run();
    return run != null && !run.id().equals(ledgers.run());
  }

  boolean hasWork() {
    return runToEnter() || !backlog.toForecast().isEmpty() || !backlog.toScore().isEmpty();
  }

  /** The files that count. Any other in the folder is on its way in or out. */
  Set<String> files() {
    Publication.StoredRun run = publication.run();
    return Stream.of(
            holdings.series().values().stream().flatMap(series -> series.values().stream()),
            ledgers.masks().values().stream(),
            ledgers.counts().values().stream(),
            Stream.of(ledgers.cells(), publication.areas(), run == null ? null : run.file()))
        .flatMap(files -> files)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }
}
