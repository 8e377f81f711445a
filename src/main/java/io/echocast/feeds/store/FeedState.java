package io.echocast.feeds.store;

import com.fasterxml.jackson.annotation.JsonProperty;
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
public record FeedState(
    @JsonProperty("holdings") FrameInventory inventory,
    Backlog backlog,
    @JsonProperty("publication") PublishedState published,
    @JsonProperty("ledgers") HistoryFiles historyFiles,
    List<String> folderProblems) {

  public static FeedState empty() {
    return new FeedState(
        FrameInventory.NONE,
        Backlog.NONE,
        PublishedState.first(Instant.now()),
        HistoryFiles.NONE,
        List.of());
  }

  public FeedState with(FrameInventory changed) {
    return new FeedState(changed, backlog, published, historyFiles, folderProblems);
  }

  public FeedState with(Backlog changed) {
    return new FeedState(inventory, changed, published, historyFiles, folderProblems);
  }

  public FeedState with(PublishedState changed) {
    return new FeedState(inventory, backlog, changed, historyFiles, folderProblems);
  }

  public FeedState with(HistoryFiles changed) {
    return new FeedState(inventory, backlog, published, changed, folderProblems);
  }

  public FeedState withFolderProblems(List<String> changed) {
    return new FeedState(inventory, backlog, published, historyFiles, changed);
  }

  /** Asks for one nowcast, and the scoring, of the frames stored since the last call. */
  public FeedState caughtUp() {
    if (backlog.arrived().isEmpty() || inventory.radar().isEmpty()) {
      return this;
    }
    Instant latest = inventory.radar().lastKey();
    boolean matters = !backlog.arrived().last().isBefore(published.oldestInUse(latest));
    Backlog scoring = backlog.scoringArrivals();
    return with(matters ? scoring.asking(latest, Instant.now()) : scoring);
  }

  /** Asks for the nowcast of the latest frame again. */
  public FeedState askingAgain() {
    return inventory.radar().isEmpty() || !backlog.toForecast().isEmpty()
        ? this
        : with(backlog.asking(inventory.radar().lastKey(), Instant.now()));
  }

  /** Whether the published run is not yet in the ledgers. */
  public boolean runToEnter() {
    PublishedState.StoredRun run = published.run();
    return run != null && !run.id().equals(historyFiles.run());
  }

  public boolean hasWork() {
    return runToEnter() || !backlog.toForecast().isEmpty() || !backlog.toScore().isEmpty();
  }

  /** The files that count. Any other in the folder is on its way in or out. */
  Set<String> files() {
    PublishedState.StoredRun run = published.run();
    return Stream.of(
            inventory.series().values().stream().flatMap(series -> series.values().stream()),
            historyFiles.masks().values().stream(),
            historyFiles.counts().values().stream(),
            Stream.of(historyFiles.cells(), published.areas(), run == null ? null : run.file()))
        .flatMap(files -> files)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }
}
