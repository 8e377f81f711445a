package io.echocast.training;

import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.grid.InputException;
import io.echocast.nets.NetworkType;
import io.echocast.nets.files.Architecture;
import io.echocast.nets.files.ModelFiles;
import io.echocast.nets.files.ModelInfo;
import io.echocast.nets.torch.WeightSet;
import io.echocast.training.baselines.SequenceBatch;
import io.echocast.training.baselines.SequenceLearner;
import io.echocast.training.loop.Checkpoint;
import io.echocast.training.loop.DivergenceException;
import io.echocast.training.loop.TrainingListener;
import io.echocast.training.loop.TrainingLoop;
import io.echocast.training.loop.TrainingStage;
import io.echocast.training.loop.WindowPool;
import io.echocast.training.mrconvlstm.Batch;
import io.echocast.training.mrconvlstm.BatchSampler;
import io.echocast.training.mrconvlstm.EncoderGenerator;
import io.echocast.training.mrconvlstm.MrConvLstmLearner;
import io.echocast.training.mrconvlstm.WindowSampler;
import io.echocast.training.samples.Archive;
import io.echocast.training.samples.FrameCache;
import io.echocast.training.samples.FrameFingerprints;
import io.echocast.training.samples.FrameWindow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The training of one model, as stages that keep all their state in one folder. Any process that
 * sees the folder can run a stage whose earlier phases are finished, or resume one. One instance
 * runs one stage at a time.
 */
public final class TrainingRun {
  private final Path folder;
  private final TrainingPlan plan;
  private final @Nullable ModelFiles base;
  private final FrameCache training;
  private final FrameCache validation;
  private final NetworkType network;
  private final Architecture architecture;
  private final List<List<TrainingStage>> phases;

  /**
   * Checks the plan against the data and the base; throws {@link InputException} if they do not
   * fit.
   *
   * @param base the model to tune from, or null to start afresh
   */
  public TrainingRun(
      Path folder,
      TrainingPlan plan,
      @Nullable ModelFiles base,
      Archive training,
      Archive validation) {
    this.folder = folder;
    this.plan = plan;
    this.base = base;
    this.training = new FrameCache(training);
    this.validation = new FrameCache(validation);
    Recipe recipe = Recipe.named(plan.recipe());
    network = recipe.network;
    Architecture usual =
        base == null
            ? recipe.architecture(recipe.widths(), Recipe.GROWTH)
            : base.info().architecture();
    architecture =
        recipe.architecture(
            Objects.requireNonNullElse(plan.hyperparameters().widths(), usual.widths()),
            Objects.requireNonNullElse(plan.hyperparameters().growth(), usual.growth()));
    phases = recipe.phases(plan.hyperparameters());
    if (base != null
        && !(plan.recipe().equals(base.info().recipe())
            && architecture.widths().equals(usual.widths()))) {
      throw new InputException(
          "The model "
              + base.info().name()
              + " has the recipe '"
              + base.info().recipe()
              + "' and the widths "
              + base.info().architecture().widths()
              + ". Tune it with the same.");
    }
    if (phases.isEmpty()) {
      throw new InputException("Every stage has 0 steps: there is nothing to train.");
    }
    if (network.isSequence() && !plan.inputs().isNone()) {
      throw new InputException(network.method() + " takes radar alone. Leave out 'nwp'.");
    }
    trainingWindows(LEADS);
    validationWindows(LEADS);
    NwpCheck.require(training, plan.inputs());
  }

  /** The stages' names. A phase needs those before it; its own stages can run side by side. */
  public List<List<String>> phases() {
    return phases.stream().map(phase -> phase.stream().map(TrainingStage::name).toList()).toList();
  }

  /** The most steps that a stage takes. */
  public int steps(String stage) {
    return stage(stage).steps();
  }

  /** Runs a stage on every core. */
  public void run(String name, TrainingListener listener) {
    run(name, Runtime.getRuntime().availableProcessors(), listener);
  }

  /**
   * Runs a stage to its end, from its checkpoint if it has one. A finished stage returns at once.
   *
   * @throws DivergenceException if the loss runs away
   */
  public void run(String name, int threads, TrainingListener listener) {
    TrainingStage stage = stage(name);
    Checkpoint start = Checkpoint.read(file(stage)).orElse(null);
    if (start != null && start.isFinished()) {
      return;
    }
    if (start == null) {
      start =
          new Checkpoint(0, 0, 0, MrConvLstmLearner.startingFrom(before(stage)), WeightSet.EMPTY);
    }
    long seed = plan.seed() * 31 + name.hashCode();
    int lead = Math.max(1, stage.lead());
    // A short stage does not repay the preparing of many windows.
    int slots = Math.max(2, Math.min(24, stage.steps() / 4));
    if (network.isSequence()) {
      runSequence(stage, start, seed, slots, threads, listener);
      return;
    }
    BatchSampler checks = new BatchSampler(validationWindows(lead), stage, plan.seed(), 2, 4);
    List<Batch> batches =
        IntStream.range(0, Math.max(1, slots / 2)).mapToObj(checks::batch).toList();
    try (MrConvLstmLearner learner =
        new MrConvLstmLearner(stage, architecture, start.state(), seed, threads)) {
      BatchSampler sampler =
          new BatchSampler(
              trainingWindows(lead), stage, seed, slots, plan.inputs().isNone() ? 24 : 8);
      new TrainingLoop<>(stage, learner, sampler::batch, batches, file(stage)).run(start, listener);
    }
  }

  private void runSequence(
      TrainingStage stage,
      Checkpoint start,
      long seed,
      int slots,
      int threads,
      TrainingListener listener) {
    WindowPool<FrameWindow> checks =
        new WindowPool<>(validationWindows(1)::frameWindow, stage, plan.seed(), 2, 2);
    WindowPool<FrameWindow> pool =
        new WindowPool<>(trainingWindows(1)::frameWindow, stage, seed, slots, 8);
    try (SequenceLearner learner =
        new SequenceLearner(stage, network, architecture.widths(), start.state(), seed, threads)) {
      new TrainingLoop<>(
              stage,
              learner,
              step -> SequenceBatch.draw(pool, stage, step),
              IntStream.range(0, slots / 2)
                  .mapToObj(k -> SequenceBatch.draw(checks, stage, k))
                  .toList(),
              file(stage))
          .run(start, listener);
    }
  }

  /** Writes the model of a run whose stages are all finished. */
  public ModelInfo assemble(Path modelFolder) throws IOException {
    WeightSet weights = network.isSequence() ? after(0, 0) : WeightSet.EMPTY;
    for (int lead = 1; !network.isSequence() && lead <= LEADS; lead++) {
      WeightSet networks = after(phases.size() - 1, lead);
      weights =
          weights
              .with(ModelFiles.encoder(architecture, lead), networks.part(EncoderGenerator.ENCODER))
              .with(ModelFiles.generator(lead), networks.part(EncoderGenerator.GENERATOR));
    }
    ModelInfo from = base == null ? null : base.info();
    ModelInfo info =
        new ModelInfo(
            ModelInfo.FORMAT_VERSION,
            plan.name(),
            network.method(),
            plan.recipe(),
            architecture,
            plan.inputs(),
            range(event -> (double) event.step().toSeconds()),
            range(event -> Math.rint(event.grid().resolution())),
            plan.simulated() || (from != null && from.simulated()),
            plan.data(),
            from == null ? null : from.name(),
            FrameFingerprints.sample(
                training.archive(), from == null ? null : from.trainingFrames()),
            List.of(),
            Map.of());
    new ModelFiles(info, weights).write(modelFolder);
    return ModelFiles.read(modelFolder).info();
  }

  private WeightSet before(TrainingStage stage) {
    int phase =
        IntStream.range(0, phases.size())
            .filter(k -> phases.get(k).contains(stage))
            .findFirst()
            .orElseThrow();
    return after(phase - 1, stage.lead());
  }

  /**
   * The networks after a phase (-1 is the start), for one lead or, with 0, for all. When a model is
   * tuned, the mean of its generators learns for all leads, and each lead keeps its difference from
   * that mean: so tuning starts from the model's very own forecast.
   */
  private WeightSet after(int phase, int lead) {
    if (phase < 0) {
      return base == null ? WeightSet.EMPTY : stored(base, lead);
    }
    List<TrainingStage> stages = phases.get(phase);
    TrainingStage stage = stages.get(stages.size() == 1 ? 0 : lead - 1);
    WeightSet result =
        Checkpoint.read(file(stage))
            .filter(Checkpoint::isFinished)
            .orElseThrow(
                () -> new IllegalStateException("The stage '" + stage.name() + "' is not finished"))
            .best();
    return base == null || stage.lead() == lead
        ? result
        : result.plus(1, stored(base, lead).plus(-1, stored(base, 0)));
  }

  private WeightSet stored(ModelFiles model, int lead) {
    if (network.isSequence()) {
      return model.weights();
    }
    WeightSet generator = model.weights().part(ModelFiles.generator(lead));
    if (lead == 0) {
      for (int each = 1; each <= LEADS; each++) {
        generator = generator.plus(1f / LEADS, model.weights().part(ModelFiles.generator(each)));
      }
    }
    return WeightSet.EMPTY
        .with(
            EncoderGenerator.ENCODER, model.weights().part(ModelFiles.encoder(architecture, lead)))
        .with(EncoderGenerator.GENERATOR, generator);
  }

  private WindowSampler trainingWindows(int lead) {
    boolean varied =
        Objects.requireNonNullElse(plan.hyperparameters().augment(), architecture.aligned());
    return new WindowSampler(
        training,
        plan.inputs(),
        architecture.aligned(),
        varied ? WindowSampler.Use.VARIED : WindowSampler.Use.PLAIN,
        lead);
  }

  private WindowSampler validationWindows(int lead) {
    return new WindowSampler(
        validation, plan.inputs(), architecture.aligned(), WindowSampler.Use.VALIDATION, lead);
  }

  private ModelInfo.Range range(ToDoubleFunction<Archive.Event> quantity) {
    DoubleSummaryStatistics values =
        training.archive().events().stream().mapToDouble(quantity).summaryStatistics();
    return new ModelInfo.Range(values.getMin(), values.getMax());
  }

  private TrainingStage stage(String name) {
    return phases.stream()
        .flatMap(List::stream)
        .filter(stage -> stage.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("This run has no stage '" + name + "'"));
  }

  private Path file(TrainingStage stage) {
    return folder.resolve(stage.name() + ".safetensors");
  }
}
