package io.echocast.feeds;

import io.echocast.feeds.FeedView.Snapshot;
import io.echocast.feeds.alerts.AlertOutcome;
import io.echocast.feeds.alerts.Assessment;
import io.echocast.feeds.alerts.FeedCatchments;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.Freshness;
import io.echocast.feeds.skill.SkillHistory;
import io.echocast.feeds.store.FeedFolder;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.FeedStore;
import io.echocast.feeds.store.FeedTable.Version;
import io.echocast.feeds.store.PublishedState;
import io.echocast.feeds.store.VolumeInventory;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.io.DataDelivery;
import io.echocast.products.CellFeature;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import io.echocast.storage.ConflictException;
import io.echocast.storage.NotFoundException;
import io.echocast.storage.UnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One live feed in this process. An upload is stored before it is acknowledged. Its nowcast is then
 * made on a worker thread of any one process, and served by all of them.
 */
public final class Feed {
  /** How long a request waits for a feed's first nowcast, or for its state to be loaded. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  private final String name;
  private final FeedServices services;
  private final FeedStore store;
  private final FeedView view;
  private final FeedGauges gauges;
  private final FeedSync sync;
  private final FeedWorker worker;
  private final FeedHealth health;

  @SuppressWarnings("NullAway") // The method references are called only after construction.
  Feed(FeedFolder folder, FeedServices services) {
    name = folder.feedName();
    this.services = services;
    store =
        new FeedStore(
            folder, services.table(), services.nowcasters(), services.queue(), this::onVersion);
    view = new FeedView(name, services.settings(), this::outdatedReason);
    gauges = new FeedGauges(name, view, services.meters());
    SkillHistory skill = new SkillHistory(folder, services.settings().thresholds(services.zr()));
    sync = new FeedSync(store, services, skill, view, gauges);
    worker = new FeedWorker(store, services, skill, gauges);
    health = new FeedHealth(name, services, view, sync, worker);
  }

  /** Distinguishes this feed from any deleted feed of the same name. */
  public String id() {
    return store.id();
  }

  public String name() {
    return name;
  }

  Version latest() {
    return sync.latest();
  }

  /**
   * Loads a version of the stored state, and starts any work in its backlog. Calling this again
   * with the same version retries what failed.
   */
  void onVersion(Version version) {
    sync.onVersion(version);
    worker.startIfNeeded(latest().state());
  }

  /**
   * At start-up, retries a nowcast that failed, because the cause (such as a setting) may have been
   * fixed.
   */
  void resume() {
    try {
      store.commit(
          state -> state.published().failure() == null ? state : state.withLatestRequested());
    } catch (UnavailableException ignored) {
      // Another process has just deleted it.
    }
  }

  /** Stores an upload. A nowcast is requested only with the {@code last} upload of a batch. */
  Receipt store(DataDelivery delivery, boolean last) {
    try (FeedStore.Change change = store.change()) {
      FrameIngest ingest =
          new FrameIngest(delivery, store, change, services.settings().retention());
      VolumeIngest volumes =
          new VolumeIngest(delivery, store.folder(), change, services.settings());
      change.commit(
          state -> {
            FeedState next = volumes.addTo(ingest.addTo(state));
            return last ? next.withBatchEnded() : next;
          });
      Receipt receipt = volumes.addTo(ingest.receipt());
      gauges.count(receipt);
      return receipt;
    }
  }

  /** Makes any frame that has waited too long for a radar's volume, and requests its nowcast. */
  public void makeOverdueFrames(Instant now) {
    VolumeInventory volumes = latest().state().volumes();
    if (volumes != null && volumes.isOverdue(now)) {
      try (Ticket ticket = services.queue().join(Kind.FEED);
          FeedStore.Change change = store.change()) {
        ticket.await(new MemoryEstimate(bytesToCompose(), 0), false, RequestClock.unlimited());
        VolumeFrames frames =
            new VolumeFrames(store.folder(), change, services.settings().retention());
        change.commit(state -> frames.addReady(state, now).withBatchEnded());
      }
    }
  }

  /** The heap for making one frame from its radars' volumes; 0 for a feed of ready-made frames. */
  long bytesToCompose() {
    VolumeInventory volumes = latest().state().volumes();
    return volumes == null || volumes.grid() == null
        ? 0
        : VolumeFrames.BYTES_A_CELL * volumes.grid().toGrid().cells();
  }

  /**
   * Ends a batch of files from watched folders, and stores the problems that were found in them.
   */
  public void endBatch(List<String> problems) {
    FeedState known = latest().state();
    if (!known.backlog().arrived().isEmpty() || !known.folderProblems().equals(problems)) {
      store.commit(state -> state.withBatchEnded().withFolderProblems(problems));
    }
  }

  /** Replaces all of the feed's catchments. */
  void replaceAreas(FeedCatchments catchments) {
    try (FeedStore.Change change = store.change()) {
      String file = store.write(catchments, change);
      change.commit(
          state -> {
            FeedState next = state.with(state.published().withAreas(file));
            // This throws, and so stores nothing, if a catchment cannot be mapped to the grid.
            return next.with(
                new AlertUpdater(store, services)
                    .assessed(next, store.run(next.published()), false));
          });
    }
    long stored = latest().number();
    sync.await(() -> view.snapshot().version() >= stored, Instant.now().plus(LONGEST_WAIT));
  }

  /** Waits briefly until the latest known version has been loaded. */
  void awaitLatestVersion() {
    sync.awaitBriefly();
  }

  /**
   * Waits until this process has loaded some version of the feed, and throws if that takes too
   * long.
   */
  void requireLoaded() {
    if (view.snapshot().version() == 0
        && !sync.await(() -> view.snapshot().version() > 0, Instant.now().plus(LONGEST_WAIT))) {
      throw health.unavailable();
    }
  }

  /**
   * The latest run, with its fields in memory. If the first is still being made, this waits for it,
   * and so it does for the next one if that needs this one's memory. Throws if there is none.
   */
  public FeedRun run() {
    FeedRun run = shownRun();
    if (run.load(() -> isReplaced(run))) {
      return run;
    }
    sync.await(
        () -> !isReplaced(run) || !run.equals(view.snapshot().run()),
        Instant.now().plus(LONGEST_WAIT));
    return shownRun();
  }

  private boolean isReplaced(FeedRun run) {
    PublishedState.StoredRun stored = latest().state().published().run();
    return stored != null && !stored.id().equals(run.id());
  }

  /** The same, for a caller that needs only the run's summary. */
  public FeedRun shownRun() {
    boolean settled = awaitFirstRun();
    Snapshot snapshot = view.snapshot();
    FeedRun run = snapshot.run();
    if (run != null) {
      return run;
    }
    if (!settled || outdatedReason() != null) {
      throw health.unavailable();
    }
    String why = snapshot.state().published().failure();
    throw new ConflictException(
        "Feed '%s' has no nowcast. %s"
            .formatted(name, why == null ? "Post radar frames to it." : why));
  }

  /** The runs that can be read, oldest first. */
  public List<PublishedState.StoredRun> runs() {
    return view.snapshot().state().published().runs();
  }

  /** The run of a reference time, or the last one in the step before that time. */
  public FeedRun runAt(Instant time) {
    return runs().stream()
        .filter(
            run ->
                !run.referenceTime().isAfter(time)
                    && run.referenceTime().plus(run.step()).isAfter(time))
        .reduce((earlier, later) -> later)
        .map(store::run)
        .orElseThrow(
            () ->
                new NotFoundException(
                    "Feed '%s' has no run for %s. GET /feeds/%1$s/runs lists those that it keeps."
                        .formatted(name, time)));
  }

  /** The history entries of the open alerts. */
  public List<AlertOutcome> openOutcomes() {
    return view.snapshot().state().published().assessmentOrNone().open().values().stream()
        .map(Assessment.Tracked::outcome)
        .toList();
  }

  /** Stores that the run has become stale, which tells the webhooks. Only the first call does. */
  public void recordIfStale() {
    Snapshot snapshot = view.snapshot();
    Assessment assessment = snapshot.state().published().assessmentOrNone();
    if (!assessment.stale()
        && !assessment.areas().isEmpty()
        && view.freshness(snapshot.run()).stale()) {
      store.commit(
          state -> {
            PublishedState published = state.published();
            return assessment.equals(published.assessment())
                ? state.with(published.withAlerts(published.alerts(), assessment.asStale()))
                : state;
          });
    }
  }

  /** The latest run and its catchments. If the first run is still being made, this waits for it. */
  public FeedView.Current current() {
    awaitFirstRun();
    return view.current();
  }

  /** The storm cells in a run's latest frame, and their tracks. */
  public List<CellFeature> cells(FeedRun run) {
    return run.cells(
        () -> StormTrackHistory.upTo(run, store.folder(), sync, services.poller()).draw(run));
  }

  /**
   * A stream of events that begins with those after {@code lastEventId}, as far as they are kept.
   */
  public EventSubscribers.Subscription listen(@Nullable Long lastEventId, int extraStreams) {
    // An id that the feed has not given out yet is not one of its own, and must mute nothing.
    long latest = latest().state().published().lastEvent();
    return view.listen(lastEventId == null ? null : Math.min(lastEventId, latest), extraStreams);
  }

  /** The state that this process serves, and its event subscribers. */
  public FeedView view() {
    return view;
  }

  /** Adds warnings to a nowcast of this feed if it is stale, or if a later one may exist. */
  public Nowcast withWarnings(Nowcast nowcast, Freshness freshness) {
    return health.withWarnings(nowcast, freshness);
  }

  public FeedStatus status(boolean withSkill) {
    return health.status(withSkill);
  }

  /** Ends its streams and its metrics. */
  void close() {
    view.close();
    gauges.close();
  }

  private @Nullable String outdatedReason() {
    return health.outdatedReason();
  }

  /** Waits for the first run. Returns true if there is one, or if none is on its way. */
  private boolean awaitFirstRun() {
    return view.snapshot().run() != null
        || sync.await(
            () -> {
              Snapshot snapshot = view.snapshot();
              return snapshot.run() != null
                  || outdatedReason() != null
                  || (!sync.isBehind() && snapshot.state().backlog().toForecast().isEmpty());
            },
            Instant.now().plus(LONGEST_WAIT));
  }
}
