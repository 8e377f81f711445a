package io.echocast.feeds;

import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.RadarSequence;
import io.echocast.io.Delivery;
import io.echocast.products.CellFeature;
import io.echocast.products.Outlook;
import io.echocast.registry.Nowcast;
import io.echocast.registry.Refusals;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;

/**
 * One live feed. A delivery is stored before it is answered; the nowcast follows on a worker
 * thread, and readers take the latest one without a lock.
 */
public final class Feed {
  private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

  /** How long a reader waits for a feed's first nowcast, as after a restart. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final String name;
  private final FeedServices services;
  private final FrameStore store;
  private final SkillLedger ledger;
  private final CellLedger cells;
  private final Bulletin bulletin;
  private final FeedGauges gauges;
  private final Backlog backlog = new Backlog();
  private final Object intake = new Object();
  private final NavigableSet<Instant> changed = new TreeSet<>();
  private final Object work = new Object();

  /** Opens when the nowcast that was last asked for has been made, or has failed. */
  private volatile CountDownLatch attempt = new CountDownLatch(0);

  private volatile Skill skill = Skill.NONE;
  private volatile @Nullable String failure;
  private volatile List<String> folderProblems = List.of();
  private volatile boolean closed;

  Feed(String name, Path folder, FeedServices services) {
    this.name = name;
    this.services = services;
    store = new FrameStore(name, folder, services.settings().retention());
    ledger = new SkillLedger(folder, services.settings().thresholds(services.zr()));
    cells = new CellLedger(folder);
    bulletin = new Bulletin(name, new Catchments(name, folder, services.zr()), services.settings());
    gauges = new FeedGauges(name, bulletin, services.meters());
  }

  /** Makes the latest nowcast again from the stored frames, and scores those not yet scored. */
  void resume() {
    NavigableSet<Instant> times = store.radar().times();
    if (!times.isEmpty()) {
      request(times.last(), times.stream().filter(time -> !ledger.hasScored(time)).toList());
    }
  }

  /** Stores a delivery. Nothing follows from it until {@link #catchUp}. */
  Receipt store(Delivery delivery) {
    synchronized (intake) {
      requireOpen();
      Receipt receipt = store.add(delivery, changed::add);
      gauges.count(receipt);
      return receipt;
    }
  }

  /** Asks for one nowcast, and the scoring, of the frames stored since the last call. */
  void catchUp() {
    synchronized (intake) {
      if (!changed.isEmpty() && !closed) {
        Instant latest = store.radar().times().last();
        request(changed.last().isBefore(oldestInUse(latest)) ? null : latest, changed);
        changed.clear();
      }
    }
  }

  /** Takes GeoJSON areas in place of all that the feed had. */
  void replaceAreas(JsonNode geoJson, List<Area> areas) {
    synchronized (intake) {
      requireOpen();
      bulletin.replaceAreas(geoJson, areas);
    }
  }

  /** The latest run. Before the first it waits for one that is being made, or else refuses. */
  public Run run() {
    if (bulletin.run() == null && !awaitAttempt()) {
      throw Feeds.busy("Feed '" + name + "' is making its first nowcast. Try again shortly.");
    }
    Run run = bulletin.run();
    if (run == null) {
      String why = failure;
      throw Refusals.conflict(
          "Feed '%s' has no nowcast. %s"
              .formatted(name, why == null ? "Post radar frames to it." : why));
    }
    return run;
  }

  /** The run and its catchments, once a first nowcast that is being made is there. */
  public Bulletin.Issue issue() {
    if (bulletin.run() == null) {
      awaitAttempt();
    }
    return bulletin.issue();
  }

  /** The storm cells in a run's latest frame, and their tracks. */
  public List<CellFeature> cells(Run run) {
    return cells.features(run);
  }

  /** The catchments, and who listens for news of them. */
  public Bulletin bulletin() {
    return bulletin;
  }

  /** A nowcast of this feed, with a warning if it is stale or a later one has failed. */
  public Nowcast warned(Nowcast nowcast, Freshness freshness) {
    List<String> warnings = new ArrayList<>();
    if (freshness.stale()) {
      warnings.add(freshness.warning());
    }
    String why = failure;
    if (why != null) {
      warnings.add(why);
    }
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
    // Read first: if nothing is pending, all that follows is up to date.
    boolean pending = backlog.busy();
    Bulletin.Issue issue = bulletin.issue();
    Run run = issue.run();
    Nowcast nowcast = run == null ? null : warned(run.published().nowcast(), issue.freshness());
    Duration step = run == null ? null : run.outlook().step();
    List<String> problems = new ArrayList<>(folderProblems);
    String why = failure;
    if (why != null) {
      problems.add(0, why);
    }
    return new FeedStatus(
        name,
        issue.freshness(),
        step == null ? null : services.settings().staleAge(step).toSeconds(),
        run == null ? null : run.published().id(),
        nowcast == null ? null : nowcast.method(),
        nowcast == null ? null : nowcast.model(),
        step == null ? null : step.toSeconds(),
        store.radar().latest().orElse(null),
        store.radar().times().size(),
        pending,
        issue.areas().size(),
        issue.alerts().size(),
        nowcast == null ? List.of() : nowcast.warnings(),
        problems,
        withSkill ? skill : null);
  }

  void folderProblems(List<String> problems) {
    folderProblems = problems;
  }

  /** Returns when nothing writes to the feed's folder any more. */
  void close() {
    closed = true;
    synchronized (intake) {
      synchronized (work) {
        bulletin.close();
        gauges.close();
        attempt.countDown();
      }
    }
  }

  /** A late frame before this can change neither the nowcast nor its past hour. */
  private Instant oldestInUse(Instant latest) {
    Run run = bulletin.run();
    if (run == null || !run.referenceTime().equals(latest)) {
      return Instant.MIN;
    }
    Duration step = run.outlook().step();
    Duration span = Collections.max(List.of(Outlook.PAST, step.multipliedBy(RadarSequence.INPUTS)));
    return latest.minus(span).minus(step.multipliedBy(2));
  }

  private void request(@Nullable Instant forecast, Collection<Instant> score) {
    synchronized (backlog) {
      if (forecast != null && attempt.getCount() == 0) {
        attempt = new CountDownLatch(1);
      }
      if (backlog.add(forecast, score, Instant.now())) {
        services.workers().execute(this::takeStep);
      }
    }
  }

  /** One step a turn, so that a feed with a backlog does not starve the others. */
  private void takeStep() {
    Backlog.Step step;
    synchronized (backlog) {
      step = backlog.next(Instant.now());
      if (step == null) {
        attempt.countDown();
        return;
      }
    }
    try {
      synchronized (work) {
        if (!closed) {
          take(step);
        }
      }
    } catch (RuntimeException e) {
      LOG.error("Feed '{}' cannot score its nowcasts or follow its storms", name, e);
    } finally {
      if (!closed) {
        services.workers().execute(this::takeStep);
      }
    }
  }

  private void take(Backlog.Step step) {
    Run run = step.forecast() == null ? null : forecast(step.forecast());
    List<Lead> extrapolation = run == null ? List.of() : run.extrapolation();
    if (run != null && !extrapolation.isEmpty()) {
      ledger.remember(run.referenceTime(), run.outlook().leads(), extrapolation);
    }
    for (Instant time : step.score()) {
      store.radar().read(time).ifPresent(frame -> ledger.score(new Frame(time, frame.values())));
    }
    ledger.retain(store.horizon());
    Run latest = bulletin.run();
    if (latest != null) {
      skill = ledger.skill(latest.outlook().step());
      gauges.show(skill);
    }
    if (run != null) {
      cells.keep(run);
    }
  }

  private @Nullable Run forecast(Instant time) {
    try {
      Run run = services.forecast(store, time);
      failure = null;
      bulletin.publish(run);
      attempt.countDown();
      gauges.countRun(true);
      return run;
    } catch (InputException | ResponseStatusException e) {
      LOG.warn("Feed '{}' has no nowcast for {}: {}", name, time, Feeds.cause(e));
      fail(time, Feeds.cause(e));
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.error("Feed '{}' has no nowcast for {}", name, time, e);
      fail(time, "The service's log has the cause.");
    }
    return null;
  }

  private void fail(Instant time, String cause) {
    failure = "The frame of " + time + " made no nowcast. " + cause;
    gauges.countRun(false);
  }

  private boolean awaitAttempt() {
    try {
      return attempt.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void requireOpen() {
    if (closed) {
      throw Feeds.busy("Feed '" + name + "' is being deleted or shut down. Send this again.");
    }
  }
}
