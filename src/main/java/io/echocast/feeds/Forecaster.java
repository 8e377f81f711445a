package io.echocast.feeds;

import io.echocast.feeds.Backlog.Request;
import io.echocast.feeds.Publication.StoredRun;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.registry.Database;
import io.echocast.registry.StorageException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.server.ResponseStatusException;

/**
 * Works off one feed's backlog, a step at a time, in whichever process gets the lease. A step's
 * result is stored only if what it started from still stands, so none counts twice.
 */
final class Forecaster {
  private static final Logger LOG = LoggerFactory.getLogger(Forecaster.class);
  private static final Duration RETRY = Duration.ofSeconds(5);

  private final String name;
  private final FeedStore store;
  private final FeedServices services;
  private final SkillLedger skill;
  private final FeedGauges gauges;
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile Instant nextTry = Instant.MIN;
  private volatile @Nullable String trouble;

  /** The last run, which is not made again just because it could not be stored. */
  private volatile @Nullable Made made;

  private record Made(Request request, Run run) {}

  Forecaster(FeedStore store, FeedServices services, SkillLedger skill, FeedGauges gauges) {
    name = store.folder().feedName();
    this.store = store;
    this.services = services;
    this.skill = skill;
    this.gauges = gauges;
  }

  /** Starts on the work that a state holds, unless that is in hand. */
  void see(FeedState state) {
    if (!state.hasWork()) {
      trouble = null;
      made = null;
    } else if (Instant.now().isAfter(nextTry) && busy.compareAndSet(false, true)) {
      services.workers().execute(this::takeTurn);
    }
  }

  /** Why this process cannot get on with the work. */
  @Nullable String trouble() {
    return trouble;
  }

  /** One step a turn, so that a feed with a backlog does not starve the others. */
  private void takeTurn() {
    boolean more = false;
    try {
      more = !services.workers().isShutdown() && stepIfFree();
    } catch (RuntimeException | OutOfMemoryError e) {
      nextTry = Instant.now().plus(RETRY);
      // A refusal says that the feed has been deleted, or that the process is ending.
      if (!(e instanceof ErrorResponseException) && !services.workers().isShutdown()) {
        if (trouble == null) {
          LOG.error("Feed '{}' cannot store its work, and keeps trying", name, e);
        }
        trouble = "The feed's latest work is held up. " + StorageException.describe(e);
      }
    } finally {
      if (more) {
        services.workers().execute(this::takeTurn);
      } else {
        busy.set(false);
      }
    }
  }

  private boolean stepIfFree() {
    String lease = "work/" + store.id();
    if (!services.leases().take(lease)) {
      return false;
    }
    try {
      FeedState state = store.read().state();
      Optional<Request> request = state.backlog().next(Instant.now());
      // Ledgers that cannot be kept must not hold up a nowcast.
      if (request.isPresent() && (!state.runToEnter() || trouble != null)) {
        forecast(state, request.get());
      } else if (state.hasWork()) {
        keepLedgers(state);
      }
      trouble = null;
      return state.hasWork();
    } finally {
      services.leases().release(lease);
    }
  }

  private void forecast(FeedState from, Request request) {
    FrameStore frames = new FrameStore(store.folder(), from.holdings());
    String cause;
    try {
      Made last = made;
      if (last == null || !last.request().equals(request)) {
        made = null;
        last = new Made(request, services.forecast(frames, request.time()));
        gauges.countRun(true);
        if (frames.overtakenBy(store.read().state())) {
          return;
        }
        made = last;
      }
      publish(from, request, last.run());
      return;
    } catch (InputException | ResponseStatusException e) {
      rethrowIfPassing(e);
      cause = Feeds.cause(e);
      LOG.warn("Feed '{}' has no nowcast for {}: {}", name, request.time(), cause);
    } catch (RuntimeException | OutOfMemoryError e) {
      rethrowIfPassing(e);
      cause =
          e instanceof OutOfMemoryError
              ? "The service ran out of memory: give Java more heap (-Xmx)."
              : "The service's log has the cause.";
      LOG.error("Feed '{}' has no nowcast for {}", name, request.time(), e);
    }
    gauges.countRun(false);
    String failure = "The frame of " + request.time() + " made no nowcast. " + cause;
    store.commit(
        state ->
            overtaken(from, state) || frames.overtakenBy(state)
                ? state
                : state
                    .with(state.backlog().without(request))
                    .with(state.publication().withFailure(failure)));
  }

  private void publish(FeedState from, Request request, Run run) {
    StoredRun before = from.publication().run();
    boolean same = before != null && before.id().equals(run.published().id());
    boolean older = before != null && run.referenceTime().isBefore(before.referenceTime());
    boolean wanted = before == null || before.lost() || !(same || older);
    try (FeedStore.Change change = store.change()) {
      StoredRun stored = wanted ? store.write(run, change) : null;
      change.commit(
          state -> {
            if (overtaken(from, state)) {
              return state;
            }
            Publication next = state.publication().withFailure(null);
            if (stored != null) {
              next = judged(next.withRun(stored), run, !same);
            }
            return state.with(state.backlog().without(request)).with(next);
          });
    }
  }

  private Publication judged(Publication publication, Run run, boolean news) {
    List<AreaFeature> areas =
        store.catchments(publication).review(name, run, publication.alerts(), services.zr());
    Freshness freshness = services.settings().freshness(name, run);
    Publication told =
        news
            ? publication.announcing(run.published(), Bulletin.Issue.of(run, freshness, areas))
            : publication;
    return told.judged(areas, freshness);
  }

  /** Enters the published run, and scores the frames that need wait for no other. */
  private void keepLedgers(FeedState from) {
    List<Instant> frames = from.backlog().scorable();
    try (FeedStore.Change change = store.change()) {
      Ledgers kept = ledgers(from, frames, change);
      change.commit(
          state -> {
            if (!state.ledgers().equals(from.ledgers())) {
              return state;
            }
            // A frame that has been replaced meanwhile is scored again.
            List<Instant> done =
                frames.stream()
                    .filter(
                        time ->
                            Objects.equals(
                                state.holdings().radar().get(time),
                                from.holdings().radar().get(time)))
                    .toList();
            return state.with(kept).with(state.backlog().scored(done));
          });
    }
  }

  private Ledgers ledgers(FeedState from, List<Instant> times, FeedStore.Change change) {
    Instant horizon = from.holdings().horizon(services.settings().retention());
    NavigableMap<Instant, String> masks =
        new TreeMap<>(from.ledgers().masks().tailMap(horizon, true));
    NavigableMap<Instant, String> counts =
        new TreeMap<>(from.ledgers().counts().tailMap(horizon, true));
    String cells = from.ledgers().cells();
    try {
      Run run = from.runToEnter() ? store.run(from.publication()) : null;
      if (run != null) {
        List<Lead> extrapolation = run.extrapolation();
        if (!extrapolation.isEmpty()) {
          masks.put(run.referenceTime(), skill.remember(run, extrapolation, change));
        }
        CellLedger followed = CellLedger.read(store.folder(), cells).after(run);
        String file = change.adding(FeedFolder.newFile("cells", ".json"));
        DurableFiles.writeJson(store.folder().resolve(file), followed);
        cells = file;
      }
      FrameStore frames = new FrameStore(store.folder(), from.holdings());
      for (Instant time : times) {
        frames
            .radar(time)
            .flatMap(frame -> skill.score(new Frame(time, frame.values()), masks, change))
            .ifPresent(file -> counts.put(time, file));
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      rethrowIfPassing(e);
      // The next nowcast must not wait for what cannot be done.
      LOG.error("Feed '{}' cannot score its nowcasts or follow its storms", name, e);
    }
    StoredRun entered = from.publication().run();
    return new Ledgers(entered == null ? null : entered.id(), masks, counts, cells);
  }

  /** Whether another process has published since a step began. */
  private static boolean overtaken(FeedState from, FeedState now) {
    return !Objects.equals(from.publication().run(), now.publication().run())
        || (now.backlog().toForecast().isEmpty() && !from.backlog().toForecast().isEmpty());
  }

  /** A fault that is not the frames' leaves the work in the backlog, to be tried again. */
  private void rethrowIfPassing(Throwable fault) {
    boolean refusal =
        fault instanceof ErrorResponseException busy
            && busy.getStatusCode() == HttpStatus.SERVICE_UNAVAILABLE;
    if (fault instanceof RuntimeException passing
        && (refusal
            || fault instanceof StorageException
            || Database.failed(fault)
            || services.workers().isShutdown())) {
      throw passing;
    }
  }
}
