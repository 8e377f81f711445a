package io.echocast.nets;

import ai.djl.ndarray.NDManager;
import io.echocast.grid.InputException;
import io.echocast.grid.RadarSequence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trained model on the device, ready for any number of threads. */
public final class Model implements AutoCloseable {
  /**
   * Leads run side by side, a core each: their layers are too small to share among cores. The pool
   * is fixed, since PyTorch keeps memory for every thread that it has seen.
   */
  private static final ExecutorService CORES =
      Executors.newFixedThreadPool(
          Runtime.getRuntime().availableProcessors(),
          task -> {
            Thread thread = new Thread(task, "network");
            thread.setDaemon(true);
            return thread;
          });

  /**
   * One generator's forecast of a patch.
   *
   * @param image a value a cell, in units of 70 dBZ, not clipped
   * @param shares for each of {@link Generator#LEVELS}, a plane at a quarter of the resolution with
   *     the share of cells expected to reach it
   */
  public record Picture(float[] image, float[] shares) {}

  private final ModelInfo info;
  private final List<Weights> weights = new ArrayList<>();
  private final List<Encoder> encoders = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private final @Nullable SequenceNetwork sequence;

  /** Builds the networks. Throws {@link InputException} if the weights do not fit them. */
  public Model(ModelFiles files) {
    info = files.info();
    Network network =
        Network.of(info.method())
            .orElseThrow(
                () ->
                    new InputException(
                        "The model is for the method '"
                            + info.method()
                            + "', which this release does not have."));
    Architecture architecture = info.architecture();
    try {
      sequence =
          network.isSequence()
              ? network.sequence(part(files, ModelFiles.NETWORK), architecture.widths())
              : null;
      for (int lead = 1; sequence == null && lead <= RadarSequence.LEADS; lead++) {
        if (lead == 1 || !architecture.sharedEncoder()) {
          encoders.add(
              new Encoder(part(files, ModelFiles.encoder(architecture, lead)), architecture));
        }
        generators.add(new Generator(part(files, ModelFiles.generator(lead)), architecture));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public static Model load(Path folder) {
    return new Model(ModelFiles.read(folder));
  }

  /** Loads a model that ships in the jar. */
  public static Model bundled(String name) {
    return new Model(ModelFiles.bundled(name));
  }

  /** The models that ship in the jar, the default first. */
  public static List<String> bundledNames() {
    return Stream.of("mr-dcgan-radar", "mr-dcgan-fusion-simulated")
        .filter(name -> Model.class.getResource("/models/" + name + "/" + ModelFiles.INFO) != null)
        .toList();
  }

  public ModelInfo info() {
    return info;
  }

  /** Forecasts every lead of one patch. The three functions are called on the model's threads. */
  public void run(
      Supplier<Encoder.Input> past,
      IntFunction<Generator.Input> future,
      BiConsumer<Integer, Picture> results) {
    try (NDManager shared = Torch.scope()) {
      CompletableFuture<?>[] leads;
      if (info.architecture().sharedEncoder()) {
        CompletableFuture<Encoder.Memory> memory =
            CompletableFuture.supplyAsync(() -> encode(shared, 1, past.get()), CORES);
        leads =
            everyLead(
                lead ->
                    memory.thenAcceptBothAsync(
                        CompletableFuture.supplyAsync(() -> future.apply(lead), CORES),
                        (state, next) -> results.accept(lead, generate(lead, state, next)),
                        CORES));
        leads[0] = CompletableFuture.allOf(leads[0], memory);
      } else {
        CompletableFuture<Encoder.Input> input = CompletableFuture.supplyAsync(past, CORES);
        leads =
            everyLead(
                lead ->
                    input.thenAcceptAsync(
                        ready -> {
                          try (NDManager own = Torch.scope()) {
                            results.accept(
                                lead, generate(lead, encode(own, lead, ready), future.apply(lead)));
                          }
                        },
                        CORES));
      }
      CompletableFuture.allOf(leads).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Whether it forecasts by {@link #continued}, and not by {@link #run}. */
  public boolean isSequence() {
    return sequence != null;
  }

  /** The twenty frames, end to end, that a {@link SequenceNetwork} expects after these ten. */
  public float[] continued(List<float[]> past, int rows, int columns) {
    SequenceNetwork network = Objects.requireNonNull(sequence);
    Supplier<float[]> task =
        () -> {
          Torch.enter(1, false);
          try (NDManager scope = Torch.scope()) {
            return Torch.values(
                network.forecast(Torch.array(scope, past, 1, past.size(), rows, columns)));
          }
        };
    try {
      return CompletableFuture.supplyAsync(task, CORES).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    weights.forEach(Weights::close);
  }

  private static CompletableFuture<?>[] everyLead(IntFunction<CompletableFuture<?>> task) {
    return IntStream.rangeClosed(1, RadarSequence.LEADS)
        .mapToObj(task)
        .toArray(CompletableFuture<?>[]::new);
  }

  private Encoder.Memory encode(NDManager scope, int lead, Encoder.Input input) {
    Torch.enter(1, false);
    return encoders.get(lead - 1).encode(scope, List.of(input));
  }

  private Picture generate(int lead, Encoder.Memory memory, Generator.Input input) {
    Torch.enter(1, false);
    try (NDManager scope = Torch.scope()) {
      Generator.Output output = generators.get(lead - 1).generate(scope, memory, List.of(input));
      return new Picture(Torch.values(output.image()), Torch.values(output.shares()));
    }
  }

  private Weights part(ModelFiles files, String name) {
    WeightSet stored = files.weights().part(name);
    if (stored.isEmpty()) {
      throw new InputException("The model has no weights for '" + name + "'.");
    }
    weights.add(new Weights(stored, 0));
    return weights.get(weights.size() - 1);
  }
}
