package io.echocast.training.mrdcgan;

import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.nets.files.ModelFiles;
import io.echocast.nets.files.NwpInputs;
import io.echocast.nets.mrdcgan.MrDcgan;
import io.echocast.nets.torch.Torch;
import io.echocast.nets.torch.WeightSet;
import io.echocast.training.loop.Checkpoint;
import io.echocast.training.loop.CheckpointFolder;
import io.echocast.training.loop.Schedule;
import io.echocast.training.loop.StagedTraining;
import io.echocast.training.loop.TrainingListener;
import io.echocast.training.loop.TrainingLoop;
import io.echocast.training.loop.WindowPool;
import io.echocast.training.mrdcgan.TrainingWindowSampler.Variation;
import io.echocast.training.samples.FrameCache;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The stages that train an MR-DCGAN. The first comes before the others, which can run side by side.
 *
 * <ul>
 *   <li>{@code shared}: the encoder, and one generator for all leads.
 *   <li>{@code adversarial}: the member layers, against the discriminator.
 *   <li>{@code leads-01-05} and so on: each lead's own generator, from a copy of the shared one.
 *       Five leads share a stage, because reading and encoding a window costs more than a
 *       generator.
 * </ul>
 *
 * @param base the weights to tune, or empty
 */
public record MrDcganTraining(
    Settings settings,
    WeightSet base,
    FrameCache training,
    FrameCache validation,
    CheckpointFolder checkpoints)
    implements StagedTraining {

  /**
   * The hyperparameters. A stage of 0 steps is left out.
   *
   * @param adversarialWeight the weight of the discriminator's verdict in the members' loss
   */
  public record Settings(
      MrDcgan.Widths widths,
      NwpInputs nwp,
      long seed,
      int batch,
      int crop,
      float rate,
      int sharedSteps,
      int leadSteps,
      int adversarialSteps,
      float adversarialWeight,
      int checkEvery,
      int patience,
      boolean augment) {}

  private static final String SHARED = "shared";
  private static final String ADVERSARIAL = "adversarial";
  private static final int LEADS_A_STAGE = 5;

  /** The leads of a window that one example of the shared stage has. */
  private static final int LEADS_AN_EXAMPLE = 4;

  /** The share of the shared stage that has few simulated skies. */
  private static final double EARLY_SHARE = 0.675;

  /** The windows held at a time. A stage validates on at most twice as many examples. */
  private static final int WINDOWS = 64;

  /** Throws {@link io.echocast.grid.InputException} if the events are too short. */
  public MrDcganTraining {
    TrainingWindowSampler.requireLongEvent(training.archive(), "training");
    TrainingWindowSampler.requireLongEvent(validation.archive(), "validation");
  }

  @Override
  public List<List<Schedule>> phases() {
    Stream<Schedule> perLead =
        IntStream.range(0, LEADS / LEADS_A_STAGE)
            .mapToObj(k -> leadsName(1 + k * LEADS_A_STAGE))
            .map(
                name ->
                    schedule(name, settings.leadSteps, 1, settings.rate / 8, Schedule.Keep.BEST));
    Schedule adversarial =
        schedule(ADVERSARIAL, settings.adversarialSteps, 2, settings.rate / 2, Schedule.Keep.LAST);
    return Stream.of(
            Stream.of(schedule(SHARED, settings.sharedSteps, 1, settings.rate, Schedule.Keep.BEST)),
            Stream.concat(Stream.of(adversarial), perLead))
        .map(phase -> phase.filter(stage -> stage.steps() > 0).toList())
        .filter(phase -> !phase.isEmpty())
        .toList();
  }

  @Override
  public void run(Schedule stage, Checkpoint start, int threads, TrainingListener listener) {
    WeightSet before = weightsBefore(stage.name());
    long seed = settings.seed * 31 + stage.name().hashCode();
    Torch.enter(threads, false);
    if (stage.name().equals(ADVERSARIAL)) {
      try (MrDcgan fixed = new MrDcgan(settings.widths, settings.nwp, before, 0, Torch.hardware());
          MemberLearner learner =
              new MemberLearner(
                  stage,
                  settings.adversarialWeight,
                  settings.widths.members(),
                  before,
                  start.state(),
                  seed,
                  threads)) {
        IntFunction<List<MemberExample>> batches = memberBatches(stage, true, fixed, threads, seed);
        List<List<MemberExample>> checks =
            first(stage, memberBatches(stage, false, fixed, threads, settings.seed));
        new TrainingLoop<>(stage, learner, batches, checks, checkpoints.file(stage.name()))
            .run(start, listener);
      }
      return;
    }
    List<Integer> leads = leadsOf(stage.name());
    try (DistributionLearner learner =
        new DistributionLearner(
            stage, leads, settings.widths, settings.nwp, before, start.state(), threads)) {
      IntFunction<List<Example>> early = batches(stage, leads, Variation.ALL, true, seed);
      IntFunction<List<Example>> late = batches(stage, leads, Variation.MORE_SIMULATED, true, seed);
      IntFunction<List<Example>> varied =
          step ->
              (leads.isEmpty() && step <= EARLY_SHARE * stage.steps() ? early : late).apply(step);
      List<List<Example>> checks =
          first(stage, batches(stage, leads, Variation.NONE, false, settings.seed));
      new TrainingLoop<>(stage, learner, varied, checks, checkpoints.file(stage.name()))
          .run(start, listener);
    }
  }

  @Override
  public WeightSet weights() {
    return weightsBefore("");
  }

  /** The first weights, with the results of all phases before the one that holds a stage. */
  private WeightSet weightsBefore(String stage) {
    WeightSet weights;
    try (MrDcgan first =
        new MrDcgan(settings.widths, settings.nwp, base, settings.seed, Torch.hardware())) {
      weights = first.snapshot(MrDcgan.allParts(settings.nwp));
    }
    for (List<Schedule> phase : phases()) {
      if (phase.stream().anyMatch(each -> each.name().equals(stage))) {
        break;
      }
      for (Schedule each : phase) {
        WeightSet result = checkpoints.result(each.name());
        weights =
            each.name().equals(SHARED) ? withShared(weights, result) : weights.replacing(result);
      }
    }
    return weights;
  }

  /** Each lead's generator changes as the shared one did, and so keeps what is its own. */
  private static WeightSet withShared(WeightSet before, WeightSet result) {
    WeightSet change =
        result.part(MrDcgan.SHARED_GENERATOR).plus(-1, before.part(MrDcgan.SHARED_GENERATOR));
    WeightSet after = before.replacing(result);
    for (int lead = 1; lead <= LEADS; lead++) {
      String name = ModelFiles.generator(lead);
      after = after.with(name, before.part(name).plus(1, change));
    }
    return after;
  }

  private IntFunction<List<Example>> batches(
      Schedule stage, List<Integer> leads, Variation variation, boolean learning, long seed) {
    int first = leads.isEmpty() ? 1 : leads.get(0);
    int last = leads.isEmpty() ? LEADS : leads.get(leads.size() - 1);
    Function<SplittableRandom, TrainingWindow> windows = windows(learning, variation, first);
    int uses = leads.isEmpty() ? 4 : 2;
    WindowPool<Example> pool =
        new WindowPool<>(
            random -> Example.of(windows.apply(random), settings.nwp, first, last, random),
            stage.batch(),
            seed,
            learning ? slots(stage) : stage.batch(),
            learning ? uses : 1);
    Function<SplittableRandom, Symmetry> symmetry =
        learning ? Symmetry::random : random -> Symmetry.NONE;
    return step -> {
      SplittableRandom random = pool.random(step);
      return Stream.generate(() -> pool.any(random, step))
          .limit(stage.batch())
          .map(
              example ->
                  leads.isEmpty() ? example.withSomeTargets(LEADS_AN_EXAMPLE, random) : example)
          .map(example -> example.transformed(symmetry.apply(random)))
          .toList();
    };
  }

  private IntFunction<List<MemberExample>> memberBatches(
      Schedule stage, boolean learning, MrDcgan fixed, int threads, long seed) {
    Function<SplittableRandom, TrainingWindow> windows =
        windows(learning, Variation.CALIBRATION, 1);
    WindowPool<List<MemberExample>> pool =
        new WindowPool<>(
            random -> {
              Torch.enter(threads, false);
              return MemberExample.cut(windows.apply(random), fixed, settings.nwp, random);
            },
            stage.batch(),
            seed,
            learning ? slots(stage) : 2,
            learning ? 48 : 4);
    return step -> {
      SplittableRandom random = pool.random(step);
      return Stream.generate(() -> pool.any(random, step))
          .limit(stage.batch())
          .map(squares -> squares.get(random.nextInt(squares.size())).varied(random))
          .toList();
    };
  }

  /** Validation windows are as they were observed. Training ones also get faults in their NWP. */
  private Function<SplittableRandom, TrainingWindow> windows(
      boolean learning, Variation variation, int lead) {
    TrainingWindowSampler sampler =
        new TrainingWindowSampler(
            learning ? training : validation,
            learning && settings.augment ? variation : Variation.NONE,
            !settings.nwp.isNone(),
            settings.crop,
            lead);
    return random -> learning ? sampler.draw(random).withNwpErrors(random) : sampler.draw(random);
  }

  /** A short stage does not repay the preparing of many windows. */
  private static int slots(Schedule stage) {
    return Math.max(2, Math.min(WINDOWS, stage.steps() / 4));
  }

  /** The batches that a stage validates on. */
  private static <B> List<B> first(Schedule stage, IntFunction<B> batches) {
    return IntStream.range(0, Math.max(1, Math.min(2 * WINDOWS, stage.steps() / 3) / stage.batch()))
        .mapToObj(batches)
        .toList();
  }

  private Schedule schedule(String name, int steps, int batches, float rate, Schedule.Keep keep) {
    return new Schedule(
        name,
        steps,
        batches * settings.batch,
        settings.crop,
        rate,
        settings.checkEvery,
        settings.patience,
        keep);
  }

  private static String leadsName(int first) {
    return String.format(Locale.ROOT, "leads-%02d-%02d", first, first + LEADS_A_STAGE - 1);
  }

  /** The leads whose own generators a stage trains. */
  private static List<Integer> leadsOf(String stage) {
    return IntStream.rangeClosed(1, LEADS)
        .filter(lead -> leadsName(lead - (lead - 1) % LEADS_A_STAGE).equals(stage))
        .boxed()
        .toList();
  }
}
