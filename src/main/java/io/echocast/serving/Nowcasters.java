package io.echocast.serving;

import io.echocast.forecast.DeadlineException;
import io.echocast.forecast.Ensemble;
import io.echocast.forecast.NotFiniteException;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.Nowcaster;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.methods.Methods;
import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.models.LoadedModels;
import io.echocast.models.ModelRegistry;
import io.echocast.models.Promotions;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import io.echocast.storage.ServiceException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Runs the method that a caller names on a fixed pool of threads, once the queue has room. */
@Component
public final class Nowcasters implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Nowcasters.class);

  private final MethodSelector selector;
  private final ExecutorService pool;
  private final MeterRegistry meters;
  private final WorkQueue queue;
  private final StageMetrics stageMetrics;

  /**
   * A method as {@code GET /methods} lists it.
   *
   * @param ready false for a network without a trained model
   * @param members whether it draws ensemble members, with the model that it runs by default
   */
  public record Method(String name, String description, boolean ready, boolean members) {}

  Nowcasters(
      @Value("${echocast.nowcast.threads}") int threads,
      MeterRegistry meters,
      WorkQueue queue,
      StageMetrics stageMetrics,
      ModelRegistry models,
      Promotions promotions,
      LoadedModels loaded) {
    this.selector = new MethodSelector(models, promotions, loaded);
    this.pool = Executors.newFixedThreadPool(threads, new CustomizableThreadFactory("nowcast-"));
    this.meters = meters;
    this.queue = queue;
    this.stageMetrics = stageMetrics;
    // Both counters are published from the start, at zero.
    fallbacks(true);
    fallbacks(false);
  }

  /** The metric of the time that a method takes. */
  public Timer timer(Nowcaster nowcaster) {
    return Timer.builder("echocast.forecast")
        .description("The time that a method takes, without reading, writing or waiting")
        .tag("method", nowcaster.method())
        .publishPercentileHistogram()
        .minimumExpectedValue(Duration.ofMillis(20))
        .maximumExpectedValue(Duration.ofMinutes(2))
        .register(meters);
  }

  public List<Method> methods() {
    return selector.methods();
  }

  /**
   * The nowcaster of a method and a model. A model alone decides the method, and a method alone
   * runs its active model.
   */
  public Nowcaster find(@Nullable String method, @Nullable String model) {
    return selector.find(method, model);
  }

  /** Makes a nowcast ahead of other waiting work. See {@link #runAdmitted}. */
  public Nowcast run(NowcastInput input, @Nullable String method, @Nullable String model) {
    Grid grid = input.radar().grid();
    MemoryEstimate need =
        memory(method, model, input.radar().frames().size(), grid.rows(), grid.columns());
    return queued(Kind.FEED, need, grid, clock -> runForFeed(input, method, model, clock, false));
  }

  /** {@link #runAdmitted} for all leads, which also publishes the times of the clock's stages. */
  public Nowcast runForFeed(
      NowcastInput input,
      @Nullable String method,
      @Nullable String model,
      RequestClock clock,
      boolean members) {
    Nowcast nowcast = runAdmitted(input, method, model, clock, lead -> true, members);
    stageMetrics.record(clock);
    return nowcast;
  }

  /** The memory that a nowcast takes beside its input and any ensemble. */
  public MemoryEstimate memory(
      @Nullable String method, @Nullable String model, int frames, int rows, int columns) {
    if (method != null || model != null) {
      return find(method, model).memory(rows, columns);
    }
    return WorkQueue.larger(
        selector.defaultFor(frames, warning -> {}).memory(rows, columns),
        Methods.FALLBACK.memory(rows, columns));
  }

  /**
   * Makes a nowcast for a caller that already holds a slot and its {@link #memory} in the queue.
   *
   * <p>A method or model that is named runs or is refused. With neither, the default network runs.
   * If that fails or has too few frames, extrapolation runs in its place, with a warning.
   *
   * @param wanted the lead times that the caller needs. The result may lack the others
   * @param members whether to add an ensemble, if the method that runs can draw one
   */
  public Nowcast runAdmitted(
      NowcastInput input,
      @Nullable String method,
      @Nullable String model,
      RequestClock clock,
      Predicate<Duration> wanted,
      boolean members) {
    List<String> warnings = new ArrayList<>(input.warnings());
    boolean named = method != null || model != null;
    int frames = input.radar().frames().size();
    Nowcaster nowcaster = named ? find(method, model) : selector.defaultFor(frames, warnings::add);
    nowcaster.requireFrames(input);
    String name = nowcaster.model().orElse(null);
    if (name != null && model == null && selector.runsUnpromoted(nowcaster.method(), name)) {
      warnings.add(
          "No model of %s has been promoted, so its newest, %s, ran. It may have no skill."
              .formatted(nowcaster.method(), name));
    }
    IntPredicate leads = lead -> wanted.test(input.radar().step().multipliedBy(lead));
    try {
      return onPool(nowcaster, input, clock, leads, members).withWarningsFirst(warnings);
    } catch (RuntimeException | LinkageError e) {
      boolean refused = e instanceof InputException || e instanceof ServiceException;
      if (name == null || e instanceof DeadlineException || (named && refused)) {
        throw e;
      }
      LOG.error("The model {} failed", name, e);
      boolean notFinite =
          NestedExceptionUtils.getMostSpecificCause(e) instanceof NotFiniteException;
      String fault =
          "The model %s %s"
              .formatted(
                  name,
                  notFinite ? "gave a value that is not finite" : "failed (the log has the cause)");
      if (named) {
        throw new ModelFailedException(
            fault + ". Use method=extrapolation, or roll back to another model.");
      }
      fallbacks(notFinite).increment();
      // It goes first, so that it fits in the headers however many other warnings there are.
      warnings.add(0, fault + ", so extrapolation ran instead.");
      return onPool(Methods.FALLBACK, input, clock, leads, false).withWarningsFirst(warnings);
    }
  }

  /** Runs a method, once the queue has room. */
  public Nowcast forecast(Nowcaster nowcaster, NowcastInput input) {
    return forecast(nowcaster, input, false);
  }

  /** The same, with an ensemble if {@code members} is set and the method can draw one. */
  public Nowcast forecast(Nowcaster nowcaster, NowcastInput input, boolean members) {
    Grid grid = input.radar().grid();
    MemoryEstimate need =
        nowcaster.memory(grid.rows(), grid.columns()).plusHeap(ensembleBytes(grid, members));
    return queued(
        Kind.OTHER, need, grid, clock -> onPool(nowcaster, input, clock, lead -> true, members));
  }

  /** The same for a job that has reserved the heap, and so waits only for the rest and a slot. */
  public Nowcast forecastForJob(Nowcaster nowcaster, NowcastInput input, boolean members) {
    Grid grid = input.radar().grid();
    MemoryEstimate need =
        new MemoryEstimate(0, nowcaster.memory(grid.rows(), grid.columns()).offHeap());
    return queued(
        Kind.OTHER, need, grid, clock -> onPool(nowcaster, input, clock, lead -> true, members));
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private static long ensembleBytes(Grid grid, boolean members) {
    return members ? NowcastSize.ofEnsemble(grid) : 0;
  }

  /** Waits for a slot and for memory, and holds them during the work. */
  private <T> T queued(Kind kind, MemoryEstimate need, Grid grid, Function<RequestClock, T> work) {
    queue.requireRoom(need, grid.rows(), grid.columns());
    RequestClock clock = RequestClock.unlimited();
    try (Ticket ticket = queue.join(kind)) {
      ticket.await(need, true, clock);
      return work.apply(clock);
    }
  }

  /** The pool has a thread for each slot of the queue, so nothing waits here. */
  private Nowcast onPool(
      Nowcaster nowcaster,
      NowcastInput input,
      RequestClock clock,
      IntPredicate wanted,
      boolean members) {
    Timer timer = timer(nowcaster);
    Supplier<Nowcast> task =
        () ->
            members
                ? reportingFailures(nowcaster.forecastWithEnsemble(input, clock, wanted))
                : nowcaster.forecast(input, clock, wanted);
    try {
      return CompletableFuture.supplyAsync(timer.wrap(task), pool).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Members are drawn after the forecast has returned, so their failures are caught here. */
  private static Nowcast reportingFailures(Nowcast nowcast) {
    Ensemble ensemble = nowcast.withCheckedMembers().ensemble();
    return ensemble == null
        ? nowcast
        : nowcast.withEnsemble(
            (seed, first, count, lead, cells) -> {
              try {
                return ensemble.draw(seed, first, count, lead, cells);
              } catch (DeadlineException e) {
                throw e;
              } catch (RuntimeException | LinkageError e) {
                LOG.error("The model {} failed to draw members", nowcast.model(), e);
                throw new ModelFailedException(
                    "The model %s failed to draw members (the log has the cause). Leave out the parameter members, or roll back to another model."
                        .formatted(nowcast.model()));
              }
            });
  }

  private Counter fallbacks(boolean notFinite) {
    return Counter.builder("echocast.fallbacks")
        .description("Nowcasts that extrapolation made because the network failed")
        .tag("reason", notFinite ? "not-finite" : "network-error")
        .register(meters);
  }
}
