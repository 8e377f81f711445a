package io.echocast.training;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.nets.Adam;
import io.echocast.nets.Architecture;
import io.echocast.nets.Generator;
import io.echocast.nets.Losses;
import io.echocast.nets.Torch;
import io.echocast.nets.WeightSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The networks of one stage as they learn, a step at a time. */
final class Learner implements Trainee<Batch> {
  static final String LIVE = "live";
  private static final String DISCRIMINATOR = "discriminator";

  private final Stage stage;
  private final int threads;
  private final Networks live;
  private final Networks average;
  private final Adam adam;
  private final @Nullable Adversary adversary;

  /** From a {@link #state}, or from {@link #startingFrom} another stage's result. */
  Learner(Stage stage, Architecture architecture, WeightSet state, long seed, int threads) {
    this.stage = stage;
    this.threads = threads;
    Torch.enter(threads, false);
    live = new Networks(architecture, state.part(LIVE), seed);
    live.learnStatistics(stage.whole());
    average =
        new Networks(
            architecture,
            state.part("average").isEmpty() ? live.snapshot() : state.part("average"),
            seed);
    adam =
        new Adam(
            stage.whole()
                ? List.of(live.encoderWeights, live.generatorWeights)
                : List.of(live.generatorWeights),
            0.9f,
            stage.annealed() ? 0.05f : 0,
            state.part("adam"));
    adversary =
        stage.adversary() > 0
            ? new Adversary(
                architecture,
                state.part(LIVE).part(DISCRIMINATOR),
                state.part("adversaryAdam"),
                seed + 2)
            : null;
  }

  /** The state that starts from a {@link #result}, or from nothing if that is empty. */
  static WeightSet startingFrom(WeightSet result) {
    return WeightSet.EMPTY.with(LIVE, result);
  }

  /** One step of the discriminator, if there is one, and then one of the generator. */
  @Override
  public Outcome step(Batch batch, int step) {
    Torch.enter(threads, true);
    Torch.allowBfloat16();
    try (NDManager scope = Torch.scope()) {
      Batch.Targets targets = batch.targets(scope);
      Generator.Output output = live.forecast(scope, batch);
      NDArray content = stage.objective().loss(output, batch, targets, stage.detail());
      NDArray loss = content;
      Double judged = null;
      if (adversary != null) {
        judged = (double) adversary.learn(output.image(), targets, step, stage.rateAt(step));
        loss =
            content.add(
                Losses.times(stage.adversary(), adversary.objection(output.image(), targets)));
      }
      float norm = adam.step(loss, step, stage.rateAt(step));
      if (!Float.isFinite(loss.getFloat() + norm)) {
        throw new DivergenceException(stage.name(), step, "the loss or its gradient is not finite");
      }
      // The average looks back over about a tenth of the steps so far.
      average.follow(live, stage.annealed() ? 10f / (step + 9) : 1);
      return new Outcome(content.getFloat(), judged);
    }
  }

  /** The loss of the averaged weights, without the adversarial term. */
  @Override
  public double validate(List<Batch> batches) {
    Torch.enter(threads, false);
    double loss = 0;
    for (Batch batch : batches) {
      try (NDManager scope = Torch.scope()) {
        loss +=
            stage
                    .objective()
                    .loss(
                        average.forecast(scope, batch), batch, batch.targets(scope), stage.detail())
                    .getFloat()
                / batches.size();
      }
    }
    return loss;
  }

  /** The averaged networks, and the discriminator. */
  @Override
  public WeightSet result() {
    return withDiscriminator(average.snapshot());
  }

  @Override
  public WeightSet state() {
    WeightSet state =
        startingFrom(withDiscriminator(live.snapshot()))
            .with("average", average.snapshot())
            .with("adam", adam.snapshot());
    return adversary == null ? state : state.with("adversaryAdam", adversary.moments());
  }

  private WeightSet withDiscriminator(WeightSet networks) {
    return adversary == null ? networks : networks.with(DISCRIMINATOR, adversary.snapshot());
  }

  @Override
  public void close() {
    if (adversary != null) {
      adversary.close();
    }
    adam.close();
    average.close();
    live.close();
  }
}
