package io.echocast.feeds;

import io.echocast.feeds.FeedView.Snapshot;
import io.echocast.feeds.alerts.AreaFeature;
import io.echocast.feeds.alerts.FeedCatchments;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.Freshness;
import io.echocast.feeds.skill.SkillHistory;
import io.echocast.feeds.store.FeedFolder;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.FeedStore;
import io.echocast.feeds.store.FeedTable.Version;
import io.echocast.feeds.store.HistoryFiles;
import io.echocast.feeds.store.PublishedState;
import io.echocast.forecast.Nowcast;
import io.echocast.io.DataDelivery;
import io.echocast.products.CellFeature;
import io.echocast.storage.ConflictException;
import io.echocast.storage.UnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One live feed, as one process serves it. A delivery is stored before it is answered; the nowcast
 * follows on a worker thread of some process, and all of them show it.
 */
public final class Feed {
  /** How long a reader waits for a feed's first nowcast. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final String OUT_OF_TOUCH =
      "The service cannot reach its database, so there may be a later nowcast than this one.";

  private final String name;
  private final FeedServices services;
  private final FeedStore store;
  private final FeedView view;
  private final FeedGauges gauges;
  private final FeedSync sync;
  private final FeedWorker worker;

  @SuppressWarnings("NullAway") // The methods that are handed on are called only afterwards.
  Feed(FeedFolder folder, FeedServices services) {
    name = folder.feedName();
    this.services = services;
    store = new FeedStore(folder, services, this::see);
    view = new FeedView(name, services.settings(), this::doubt);
    gauges = new FeedGauges(name, view, services.meters());
    SkillHistory skill = new SkillHistory(folder, services.settings().thresholds(services.zr()));
    sync = new FeedSync(store, services, skill, view, gauges);
    worker = new FeedWorker(store, services, skill, gauges);
  }

  String id() {
    return store.id();
  }

  Version latest() {
    return sync.latest();
  }

  /** Shows a version, and takes up its work. Seeing it again retries what failed. */
  void see(Version version) {
    sync.see(version);
    worker.see(latest().state());
  }

  /** A start may have mended what kept the latest frame from making a nowcast. */
  void resume() {
    try {
      store.commit(state -> state.published().failure() == null ? state : state.askingAgain());
    } catch (UnavailableException ignored) {
      // Another process has just deleted it.
    }
  }

  /** Stores a delivery. If it is not the {@code last} of a batch, nothing follows from it yet. */
  Receipt store(DataDelivery delivery, boolean last) {
    try (FeedStore.Change change = store.change()) {
      FrameIngest goods = new FrameIngest(delivery, store, change, services.settings().retention());
      change.commit(state -> last ? goods.enter(state).caughtUp() : goods.enter(state));
      gauges.count(goods.receipt());
      return goods.receipt();
    }
  }

  /** Ends a batch from watched folders, and keeps what was wrong with them. */
  public void endBatch(List<String> problems) {
    FeedState known = latest().state();
    if (!known.backlog().arrived().isEmpty() || !known.folderProblems().equals(problems)) {
      store.commit(state -> state.caughtUp().withFolderProblems(problems));
    }
  }

  /** Takes catchments in place of all that the feed had. */
  void replaceAreas(FeedCatchments catchments) {
    try (FeedStore.Change change = store.change()) {
      String file = store.write(catchments, change);
      change.commit(
          state -> {
            PublishedState published = state.published();
            FeedRun run = store.run(published);
            // An area that cannot be laid on the grid is refused here.
            List<AreaFeature> areas =
                catchments.review(name, run, published.alerts(), services.zr());
            return state.with(published.withAreas(file).judged(areas, view.freshness(run)));
          });
    }
    long stored = latest().number();
    sync.await(() -> view.snapshot().version() >= stored, Instant.now().plus(PATIENCE));
  }

  /** Gives a change that has just been heard of a moment to be read. */
  void awaitNews() {
    sync.awaitBriefly();
  }

  /** Refuses while this process has shown nothing of the feed, as just after its start. */
  void requireShown() {
    if (view.snapshot().version() == 0
        && !sync.await(() -> view.snapshot().version() > 0, Instant.now().plus(PATIENCE))) {
      throw notYet();
    }
  }

  /** The latest run. Before the first it waits for one that is being made, or else refuses. */
  public FeedRun run() {
    boolean settled = awaitFirstRun();
    Snapshot snapshot = view.snapshot();
    FeedRun run = snapshot.run();
    if (run != null) {
      return run;
    }
    if (!settled || doubt() != null) {
      throw notYet();
    }
    String why = snapshot.state().published().failure();
    throw new ConflictException(
        "Feed '%s' has no nowcast. %s"
            .formatted(name, why == null ? "Post radar frames to it." : why));
  }

  /** The run and its catchments, once a first nowcast that is being made is there. */
  public FeedView.Current current() {
    awaitFirstRun();
    return view.current();
  }

  /** The storm cells in a run's latest frame, and their tracks. */
  public List<CellFeature> cells(FeedRun run) {
    return run.cells(() -> tracks(run).draw(run));
  }

  /** A stream of events that begins with those after {@code lastHeard}, as far as they are kept. */
  public EventSubscribers.Subscription listen(@Nullable Long lastHeard) {
    // An id that the feed has not given out yet is not one of its own, and must mute nothing.
    long latest = latest().state().published().lastEvent();
    return view.listen(lastHeard == null ? null : Math.min(lastHeard, latest));
  }

  /** The catchments, and who listens for news of them. */
  public FeedView view() {
    return view;
  }

  /** A nowcast of this feed, with a warning if it is stale or there should be a later one. */
  public Nowcast warned(Nowcast nowcast, Freshness freshness) {
    List<String> warnings = new ArrayList<>();
    if (freshness.stale()) {
      warnings.add(freshness.warning());
    }
    warnings.addAll(faults(view.snapshot()));
    return nowcast.withWarningsFirst(warnings);
  }

  public FeedStatus status(boolean withSkill) {
    Snapshot snapshot = view.snapshot();
    Version latest = latest();
    FeedState state = latest.state();
    FeedView.Current current = view.current(snapshot);
    FeedRun run = current.run();
    Nowcast nowcast = run == null ? null : warned(run.published().nowcast(), current.freshness());
    Duration step = run == null ? null : run.nowcast().step();
    List<String> problems = new ArrayList<>(faults(snapshot));
    if (services.settings().watch().containsKey(name)) {
      problems.addAll(state.folderProblems());
    }
    NavigableMap<Instant, String> frames = state.inventory().radar();
    return new FeedStatus(
        name,
        current.freshness(),
        step == null ? null : services.settings().staleAge(step).toSeconds(),
        run == null ? null : run.published().id(),
        nowcast == null ? null : nowcast.method(),
        nowcast == null ? null : nowcast.model(),
        step == null ? null : step.toSeconds(),
        frames.floorKey(Instant.MAX),
        frames.size(),
        snapshot.version() < latest.number()
            || state.hasWork()
            || !state.backlog().arrived().isEmpty(),
        current.areas().size(),
        current.alerts().size(),
        nowcast == null ? List.of() : nowcast.warnings(),
        problems,
        withSkill ? snapshot.skill() : null);
  }

  /** Ends its streams and its metrics. */
  void close() {
    view.close();
    gauges.close();
  }

  /** Why a nowcast that is shown may not be that of the latest frame. */
  private List<String> faults(Snapshot snapshot) {
    return Stream.of(doubt(), worker.trouble(), snapshot.state().published().failure())
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private @Nullable String doubt() {
    if (!services.poller().inTouch()) {
      return OUT_OF_TOUCH;
    }
    String unread = sync.trouble();
    return unread != null || latest().state().backlog().toForecast().isEmpty()
        ? unread
        : worker.trouble();
  }

  /** Tells whether there is now a run, or none to wait for. */
  private boolean awaitFirstRun() {
    return view.snapshot().run() != null
        || sync.await(
            () -> {
              Snapshot snapshot = view.snapshot();
              return snapshot.run() != null
                  || doubt() != null
                  || (!sync.isBehind() && snapshot.state().backlog().toForecast().isEmpty());
            },
            Instant.now().plus(PATIENCE));
  }

  /** Until a run is in the ledgers, following its cells here gives what will be stored. */
  private StormTrackHistory tracks(FeedRun run) {
    HistoryFiles historyFiles = latest().state().historyFiles();
    StormTrackHistory stored = StormTrackHistory.read(store.folder(), historyFiles.cells());
    if (historyFiles.cells() != null && stored.frames().isEmpty()) {
      // The file may be missing only because a later one has taken its place.
      services.poller().requireLook();
      if (!latest().state().historyFiles().equals(historyFiles)) {
        return tracks(run);
      }
    }
    boolean entered = run.published().id().equals(historyFiles.run()) && stored.reaches(run);
    return entered ? stored : stored.after(run);
  }

  private RuntimeException notYet() {
    String why = doubt();
    return new UnavailableException(
        why == null
            ? "Feed '" + name + "' is making its first nowcast. Try again shortly."
            : "Feed '%s' has no nowcast to show. %s".formatted(name, why));
  }
}
