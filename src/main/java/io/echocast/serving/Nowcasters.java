package io.echocast.serving;

import io.echocast.forecast.Ctrec;
import io.echocast.forecast.DeadlineException;
import io.echocast.forecast.Extrapolation;
import io.echocast.forecast.Forecast;
import io.echocast.forecast.NotFiniteException;
import io.echocast.forecast.Nowcaster;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.Persistence;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.Titan;
import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.models.LoadedModels;
import io.echocast.models.ModelRegistry;
import io.echocast.models.Promotions;
import io.echocast.models.StoredModel;
import io.echocast.nets.NetworkType;
import io.echocast.products.NowcastFields;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import io.echocast.storage.ServiceException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Chooses a method and a model by name, and runs it in its turn on a fixed pool of threads. */
@Component
public final class Nowcasters implements AutoCloseable {
  /** The method that runs when none is named. */
  public static final String DEFAULT_METHOD = "mr-dcgan";

  private static final Logger LOG = LoggerFactory.getLogger(Nowcasters.class);

  private final Choice persistence = new Choice(new Persistence(), false);
  private final Choice extrapolation = new Choice(new Extrapolation(), false);
  private final Choice ctrec = new Choice(new Ctrec(), false);
  private final Choice titan = new Choice(new Titan(), false);
  private final ExecutorService pool;
  private final MeterRegistry meters;
  private final WorkQueue queue;
  private final StageMetrics stageMetrics;
  private final ModelRegistry models;
  private final Promotions promotions;
  private final LoadedModels loaded;

  /** A method as {@code GET /methods} lists it. A network is not ready without a trained model. */
  public record Method(String name, String description, boolean ready) {}

  /** A method with its model, and whether that was trained on simulated storms. */
  public record Choice(Nowcaster nowcaster, boolean simulated) {}

  Nowcasters(
      @Value("${echocast.nowcast.threads}") int threads,
      MeterRegistry meters,
      WorkQueue queue,
      StageMetrics stageMetrics,
      ModelRegistry models,
      Promotions promotions,
      LoadedModels loaded) {
    this.models = models;
    this.promotions = promotions;
    this.loaded = loaded;
    this.pool = Executors.newFixedThreadPool(threads, new CustomizableThreadFactory("nowcast-"));
    this.meters = meters;
    this.queue = queue;
    this.stageMetrics = stageMetrics;
    fallbacks(true);
    fallbacks(false);
  }

  public List<Method> methods() {
    List<StoredModel> stored = storedIfReachable();
    Stream<Method> networks =
        Arrays.stream(NetworkType.values())
            .map(
                network ->
                    new Method(
                        network.method(),
                        network.description(),
                        usual(network.method(), () -> stored).isPresent()));
    Stream<Method> others =
        Stream.of(
            new Method("extrapolation", "The latest frame, moved along the optical flow", true),
            new Method("ctrec", "The latest frame, moved along cross-correlation vectors", true),
            new Method("titan", "Storm cells, each moved and resized by its own history", true),
            new Method("persistence", "The latest frame, unchanged", true));
    return Stream.concat(networks, others).toList();
  }

  /** A method with the named model, or else its usual one. With no method, that model's runs. */
  public Choice find(@Nullable String method, @Nullable String model) {
    if (method == null || NetworkType.of(method).isPresent()) {
      return choice(
          model == null ? usual(method == null ? DEFAULT_METHOD : method) : named(model, method));
    }
    for (Choice choice : List.of(extrapolation, ctrec, titan, persistence)) {
      if (choice.nowcaster().method().equals(method)) {
        if (model != null) {
          throw new InputException(method + " takes no model. Leave out the parameter model.");
        }
        return choice;
      }
    }
    throw new InputException(
        "There is no method '%s'. Use one of: %s."
            .formatted(method, String.join(", ", methods().stream().map(Method::name).toList())));
  }

  /**
   * Makes a live feed's nowcast, ahead of other work that waits. A method or model asked for by
   * name runs or is refused. With neither, extrapolation and a warning stand in for a network that
   * fails, or for which the input is too poor.
   */
  public Nowcast run(NowcastInput input, @Nullable String method, @Nullable String model) {
    Grid grid = input.radar().grid();
    MemoryEstimate need =
        memory(method, model, input.radar().frames().size(), grid.rows(), grid.columns());
    return inTurn(
        Kind.FEED,
        need,
        grid,
        clock -> {
          Nowcast nowcast = runAdmitted(input, method, model, clock, lead -> true);
          stageMetrics.record(clock);
          return nowcast;
        });
  }

  /** The memory that such a nowcast takes beside its input. */
  public MemoryEstimate memory(
      @Nullable String method, @Nullable String model, int frames, int rows, int columns) {
    if (method != null || model != null) {
      return find(method, model).nowcaster().memory(rows, columns);
    }
    return WorkQueue.larger(
        best(frames, warning -> {}).nowcaster().memory(rows, columns),
        extrapolation.nowcaster().memory(rows, columns));
  }

  /**
   * As {@link #run}, for a caller that holds a slot and that {@link #memory} in the queue. The
   * result may lack the leads that are not wanted.
   */
  public Nowcast runAdmitted(
      NowcastInput input,
      @Nullable String method,
      @Nullable String model,
      RequestClock clock,
      Predicate<Duration> wanted) {
    List<String> warnings = new ArrayList<>(input.warnings());
    boolean named = method != null || model != null;
    RadarSequence radar = input.radar();
    Choice choice = named ? find(method, model) : best(radar.frames().size(), warnings::add);
    Nowcaster nowcaster = choice.nowcaster();
    if (radar.frames().size() < nowcaster.framesNeeded()) {
      throw new InputException(
          "%s needs %d radar frames at a steady cadence, and has %d. Send more, or use another method."
              .formatted(nowcaster.method(), nowcaster.framesNeeded(), radar.frames().size()));
    }
    String name = nowcaster.model().orElse(null);
    if (name != null && model == null && promotions.active(nowcaster.method()).isEmpty()) {
      warnings.add(
          "No model of %s has been promoted, so its newest, %s, ran. It may have no skill."
              .formatted(nowcaster.method(), name));
    }
    try {
      return nowcast(choice, input, warnings, clock, wanted);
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
      // First, so that it is in the headers however many others there are.
      warnings.add(0, fault + ", so extrapolation ran instead.");
      return nowcast(extrapolation, input, warnings, clock, wanted);
    }
  }

  /** Runs a method for a job, in its turn. */
  public Forecast forecast(Nowcaster nowcaster, NowcastInput input) {
    Grid grid = input.radar().grid();
    MemoryEstimate need = nowcaster.memory(grid.rows(), grid.columns());
    return inTurn(Kind.OTHER, need, grid, clock -> onPool(nowcaster, input, clock, lead -> true));
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private <T> T inTurn(Kind kind, MemoryEstimate need, Grid grid, Function<RequestClock, T> work) {
    queue.requireRoom(need, grid.rows(), grid.columns());
    RequestClock clock = RequestClock.unhurried();
    try (Ticket ticket = queue.join(kind)) {
      ticket.await(need, true, clock);
      return work.apply(clock);
    }
  }

  private Nowcast nowcast(
      Choice choice,
      NowcastInput input,
      List<String> warnings,
      RequestClock clock,
      Predicate<Duration> wanted) {
    Nowcaster nowcaster = choice.nowcaster();
    RadarSequence radar = input.radar();
    Forecast forecast =
        onPool(nowcaster, input, clock, lead -> wanted.test(radar.step().multipliedBy(lead)));
    return new Nowcast(
        new NowcastFields(
            radar.grid(), radar.step(), radar.frames(), forecast.leads(), forecast.motion()),
        nowcaster.method(),
        nowcaster.model().orElse(null),
        choice.simulated(),
        forecast.nwp(),
        Stream.concat(warnings.stream(), forecast.warnings().stream()).toList());
  }

  /** The pool has a thread for each slot of the queue, so nothing waits here. */
  private Forecast onPool(
      Nowcaster nowcaster, NowcastInput input, RequestClock clock, IntPredicate wanted) {
    Timer timer =
        Timer.builder("echocast.forecast")
            .description("The time that a method takes, without reading, writing or waiting")
            .tag("method", nowcaster.method())
            .publishPercentileHistogram()
            .minimumExpectedValue(Duration.ofMillis(20))
            .maximumExpectedValue(Duration.ofMinutes(2))
            .register(meters);
    Supplier<Forecast> task = () -> nowcaster.forecast(input, clock, wanted);
    try {
      return CompletableFuture.supplyAsync(timer.wrap(task), pool).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private Counter fallbacks(boolean notFinite) {
    return Counter.builder("echocast.fallbacks")
        .description("Nowcasts that extrapolation made because the network failed")
        .tag("reason", notFinite ? "not-finite" : "network-error")
        .register(meters);
  }

  private Choice best(int frames, Consumer<String> warnings) {
    Optional<Choice> network = promotions.active(DEFAULT_METHOD).map(this::choice);
    if (network.isEmpty()) {
      warnings.accept(DEFAULT_METHOD + " has no trained model, so extrapolation ran instead.");
      return extrapolation;
    }
    int needed = network.get().nowcaster().framesNeeded();
    if (frames < needed) {
      warnings.accept(
          "%s needs %d radar frames and has %d, so extrapolation ran instead."
              .formatted(DEFAULT_METHOD, needed, frames));
      return extrapolation;
    }
    return network.get();
  }

  private Choice choice(StoredModel model) {
    return new Choice(loaded.nowcaster(model), model.info().simulated());
  }

  private StoredModel named(String name, @Nullable String method) {
    StoredModel model =
        models
            .find(name)
            .orElseThrow(
                () ->
                    new InputException(
                        "There is no model '" + name + "'. GET /admin/models lists them."));
    if (method != null && !method.equals(model.info().method())) {
      throw new InputException(
          "The model '%s' is for the method %s, not %s. Leave out the parameter method."
              .formatted(name, model.info().method(), method));
    }
    return model;
  }

  private StoredModel usual(String method) {
    String recipe = method.equals(DEFAULT_METHOD) ? "default" : method + "-small";
    return usual(method, models::list)
        .orElseThrow(
            () ->
                new InputException(
                    ("%s has no trained model. Train one with POST /admin/training-jobs and the body"
                            + " {\"dataset\": \"NAME\", \"recipe\": \"%s\"}, or import one with POST /admin/models.")
                        .formatted(method, recipe)));
  }

  /** The active model, or else the newest. The default method runs only one that is active. */
  private Optional<StoredModel> usual(String method, Supplier<List<StoredModel>> stored) {
    Optional<StoredModel> active = promotions.active(method);
    return active.isPresent() || method.equals(DEFAULT_METHOD)
        ? active
        : stored.get().stream()
            .filter(model -> model.info().method().equals(method))
            .reduce((older, newer) -> newer);
  }

  /** While the database is away, only the active models can run. */
  private List<StoredModel> storedIfReachable() {
    try {
      return models.list();
    } catch (DataAccessException away) {
      return List.of();
    }
  }
}
