package io.echocast.feeds;

import io.echocast.feeds.Bulletin.Shown;
import io.echocast.feeds.FeedTable.Version;
import io.echocast.io.Delivery;
import io.echocast.products.CellFeature;
import io.echocast.registry.Nowcast;
import io.echocast.registry.Refusals;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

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
  private final Bulletin bulletin;
  private final FeedGauges gauges;
  private final Mirror mirror;
  private final Forecaster forecaster;

  @SuppressWarnings("NullAway") // The methods that are handed on are called only afterwards.
  Feed(FeedFolder folder, FeedServices services) {
    name = folder.feedName();
    this.services = services;
    store = new FeedStore(folder, services, this::see);
    bulletin = new Bulletin(name, services.settings(), this::doubt);
    gauges = new FeedGauges(name, bulletin, services.meters());
    SkillLedger skill = new SkillLedger(folder, services.settings().thresholds(services.zr()));
    mirror = new Mirror(store, services, skill, bulletin, gauges);
    forecaster = new Forecaster(store, services, skill, gauges);
  }

  String id() {
    return store.id();
  }

  Version latest() {
    return mirror.latest();
  }

  /** Shows a version, and takes up its work. Seeing it again retries what failed. */
  void see(Version version) {
    mirror.see(version);
    forecaster.see(latest().state());
  }

  /** A start may have mended what kept the latest frame from making a nowcast. */
  void resume() {
    try {
      store.commit(state -> state.publication().failure() == null ? state : state.askingAgain());
    } catch (ErrorResponseException ignored) {
      // Another process has just deleted it.
    }
  }

  /** Stores a delivery. If it is not the {@code last} of a batch, nothing follows from it yet. */
  Receipt store(Delivery delivery, boolean last) {
    try (FeedStore.Change change = store.change()) {
      Consignment goods = new Consignment(delivery, store, change, services.settings().retention());
      change.commit(state -> last ? goods.enter(state).caughtUp() : goods.enter(state));
      gauges.count(goods.receipt());
      return goods.receipt();
    }
  }

  /** Ends a batch from watched folders, and keeps what was wrong with them. */
  void endBatch(List<String> problems) {
    FeedState known = latest().state();
    if (!known.backlog().arrived().isEmpty() || !known.folderProblems().equals(problems)) {
      store.commit(state -> state.caughtUp().withFolderProblems(problems));
    }
  }

  /** Takes catchments in place of all that the feed had. */
  void replaceAreas(Catchments catchments) {
    try (FeedStore.Change change = store.change()) {
      String file = store.write(catchments, change);
      change.commit(
          state -> {
            Publication publication = state.publication();
            Run run = store.run(publication);
            // An area that cannot be laid on the grid is refused here.
            List<AreaFeature> areas =
                catchments.review(name, run, publication.alerts(), services.zr());
            return state.with(publication.withAreas(file).judged(areas, bulletin.freshness(run)));
          });
    }
    long stored = latest().number();
    mirror.await(() -> bulletin.shown().version() >= stored, Instant.now().plus(PATIENCE));
  }

  /** Gives a change that has just been heard of a moment to be read. */
  void awaitNews() {
    mirror.awaitBriefly();
  }

  /** Refuses while this process has shown nothing of the feed, as just after its start. */
  void requireShown() {
    if (bulletin.shown().version() == 0
        && !mirror.await(() -> bulletin.shown().version() > 0, Instant.now().plus(PATIENCE))) {
      throw notYet();
    }
  }

  /** The latest run. Before the first it waits for one that is being made, or else refuses. */
  public Run run() {
    boolean settled = awaitFirstRun();
    Shown shown = bulletin.shown();
    Run run = shown.run();
    if (run != null) {
      return run;
    }
    if (!settled || doubt() != null) {
      throw notYet();
    }
    String why = shown.state().publication().failure();
    throw Refusals.conflict(
        "Feed '%s' has no nowcast. %s"
            .formatted(name, why == null ? "Post radar frames to it." : why));
  }

  /** The run and its catchments, once a first nowcast that is being made is there. */
  public Bulletin.Issue issue() {
    awaitFirstRun();
    return bulletin.issue();
  }

  /** The storm cells in a run's latest frame, and their tracks. */
  public List<CellFeature> cells(Run run) {
    return run.cells(() -> tracks(run).draw(run));
  }

  /** A stream of events that begins with those after {@code lastHeard}, as far as they are kept. */
  public SseEmitter listen(@Nullable Long lastHeard) {
    // An id that the feed has not given out yet is not one of its own, and must mute nothing.
    long latest = latest().state().publication().lastEvent();
    return bulletin.listen(lastHeard == null ? null : Math.min(lastHeard, latest));
  }

  /** The catchments, and who listens for news of them. */
  public Bulletin bulletin() {
    return bulletin;
  }

  /** A nowcast of this feed, with a warning if it is stale or there should be a later one. */
  public Nowcast warned(Nowcast nowcast, Freshness freshness) {
    List<String> warnings = new ArrayList<>();
    if (freshness.stale()) {
      warnings.add(freshness.warning());
    }
    warnings.addAll(faults(bulletin.shown()));
    // First, so that they are in the headers however many others there are.
    warnings.addAll(nowcast.warnings());
    return new Nowcast(
        nowcast.outlook(),
        nowcast.method(),
        nowcast.model(),
        nowcast.simulated(),
        nowcast.nwp(),
        warnings);
  }

  public FeedStatus status(boolean withSkill) {
    Shown shown = bulletin.shown();
    Version latest = latest();
    FeedState state = latest.state();
    Bulletin.Issue issue = bulletin.issue(shown);
    Run run = issue.run();
    Nowcast nowcast = run == null ? null : warned(run.published().nowcast(), issue.freshness());
    Duration step = run == null ? null : run.outlook().step();
    List<String> problems = new ArrayList<>(faults(shown));
    if (services.settings().watch().containsKey(name)) {
      problems.addAll(state.folderProblems());
    }
    NavigableMap<Instant, String> frames = state.holdings().radar();
    return new FeedStatus(
        name,
        issue.freshness(),
        step == null ? null : services.settings().staleAge(step).toSeconds(),
        run == null ? null : run.published().id(),
        nowcast == null ? null : nowcast.method(),
        nowcast == null ? null : nowcast.model(),
        step == null ? null : step.toSeconds(),
        frames.floorKey(Instant.MAX),
        frames.size(),
        shown.version() < latest.number()
            || state.hasWork()
            || !state.backlog().arrived().isEmpty(),
        issue.areas().size(),
        issue.alerts().size(),
        nowcast == null ? List.of() : nowcast.warnings(),
        problems,
        withSkill ? shown.skill() : null);
  }

  /** Ends its streams and its metrics. */
  void close() {
    bulletin.close();
    gauges.close();
  }

  /** Why a nowcast that is shown may not be that of the latest frame. */
  private List<String> faults(Shown shown) {
    return Stream.of(doubt(), forecaster.trouble(), shown.state().publication().failure())
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private @Nullable String doubt() {
    if (!services.lookout().inTouch()) {
      return OUT_OF_TOUCH;
    }
    String unread = mirror.trouble();
    return unread != null || latest().state().backlog().toForecast().isEmpty()
        ? unread
        : forecaster.trouble();
  }

  /** Tells whether there is now a run, or none to wait for. */
  private boolean awaitFirstRun() {
    return bulletin.shown().run() != null
        || mirror.await(
            () -> {
              Shown shown = bulletin.shown();
              return shown.run() != null
                  || doubt() != null
                  || (!mirror.isBehind() && shown.state().backlog().toForecast().isEmpty());
            },
            Instant.now().plus(PATIENCE));
  }

  /** Until a run is in the ledgers, following its cells here gives what will be stored. */
  private CellLedger tracks(Run run) {
    Ledgers ledgers = latest().state().ledgers();
    CellLedger stored = CellLedger.read(store.folder(), ledgers.cells());
    if (ledgers.cells() != null && stored.frames().isEmpty()) {
      // The file may be missing only because a later one has taken its place.
      services.lookout().requireLook();
      if (!latest().state().ledgers().equals(ledgers)) {
        return tracks(run);
      }
    }
    boolean entered = run.published().id().equals(ledgers.run()) && stored.reaches(run);
    return entered ? stored : stored.after(run);
  }

  private RuntimeException notYet() {
    String why = doubt();
    return Feeds.busy(
        why == null
            ? "Feed '" + name + "' is making its first nowcast. Try again shortly."
            : "Feed '%s' has no nowcast to show. %s".formatted(name, why));
  }
}
