package io.echocast.training.baselines;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.Activation;
import io.echocast.nets.NetworkType;
import io.echocast.nets.baselines.Critic;
import io.echocast.nets.baselines.SequenceNetwork;
import io.echocast.nets.files.ModelFiles;
import io.echocast.nets.torch.Adam;
import io.echocast.nets.torch.Losses;
import io.echocast.nets.torch.Torch;
import io.echocast.nets.torch.WeightSet;
import io.echocast.nets.torch.Weights;
import io.echocast.training.loop.DivergenceException;
import io.echocast.training.loop.Learner;
import io.echocast.training.mrconvlstm.MrConvLstmLearner;
import io.echocast.training.mrconvlstm.Objective;
import io.echocast.training.mrconvlstm.TrainingStage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sequence network, and its critic if it has one, as they learn. */
public final class SequenceLearner implements Learner<SequenceBatch> {
  private static final String CRITIC = "critic";

  private final TrainingStage stage;
  private final int threads;
  private final Weights weights;
  private final Weights criticWeights;
  private final SequenceNetwork network;
  private final @Nullable Critic critic;
  private final Adam adam;
  private final Adam criticAdam;

  /** From a {@link #state}, or from {@link MrConvLstmLearner#startingFrom} a model's weights. */
  public SequenceLearner(
      TrainingStage stage,
      NetworkType kind,
      List<Integer> widths,
      WeightSet state,
      long seed,
      int threads) {
    this.stage = stage;
    this.threads = threads;
    Torch.enter(threads, false);
    weights = new Weights(state.part(MrConvLstmLearner.LIVE).part(ModelFiles.NETWORK), seed);
    criticWeights = new Weights(state.part(CRITIC), seed + 2);
    network = kind.sequence(weights, widths);
    critic = stage.adversary() > 0 ? kind.critic(criticWeights, widths) : null;
    adam = new Adam(List.of(weights), 0.9f, 0, state.part("adam"));
    criticAdam = new Adam(List.of(criticWeights), 0.5f, 0, state.part("criticAdam"));
  }

  @Override
  public Outcome step(SequenceBatch batch, int step) {
    // Not in bfloat16: with the odd channel counts of these networks its gradients can be NaN.
    Torch.enter(threads, true);
    try (NDManager scope = Torch.scope()) {
      SequenceBatch.Tensors data = batch.tensors(scope, stage.objective());
      NDArray forecast = network.forecast(data.past());
      NDArray content = error(forecast, data);
      NDArray loss = content;
      Double judged = null;
      if (critic != null) {
        NDArray shown = Activation.relu(forecast).mul(data.known());
        for (int k = critic.updatesAfter(step - 1) + 1; k <= critic.updatesAfter(step); k++) {
          NDArray own = critic.loss(data.past(), data.observed(), shown.stopGradient(), k);
          criticAdam.step(own, k, stage.rateAt(step));
          judged = (double) own.getFloat();
        }
        loss = content.add(Losses.times(stage.adversary(), critic.objection(data.past(), shown)));
      }
      float norm = adam.step(loss, step, stage.rateAt(step));
      if (!Float.isFinite(loss.getFloat() + norm)) {
        throw new DivergenceException(stage.name(), step, "the loss or its gradient is not finite");
      }
      return new Outcome(content.getFloat(), judged);
    }
  }

  @Override
  public double validate(List<SequenceBatch> batches) {
    Torch.enter(threads, false);
    double loss = 0;
    for (SequenceBatch batch : batches) {
      try (NDManager scope = Torch.scope()) {
        SequenceBatch.Tensors data = batch.tensors(scope, stage.objective());
        loss += error(network.forecast(data.past()), data).getFloat();
      }
    }
    return loss / batches.size();
  }

  @Override
  public WeightSet result() {
    return WeightSet.EMPTY.with(ModelFiles.NETWORK, weights.snapshot());
  }

  @Override
  public WeightSet state() {
    return MrConvLstmLearner.startingFrom(result())
        .with("adam", adam.snapshot())
        .with(CRITIC, criticWeights.snapshot())
        .with("criticAdam", criticAdam.snapshot());
  }

  @Override
  public void close() {
    criticAdam.close();
    adam.close();
    criticWeights.close();
    weights.close();
  }

  /** The weighted mean of a forecast's error. */
  private NDArray error(NDArray forecast, SequenceBatch.Tensors data) {
    return Losses.times(
        1 / data.total(),
        stage.objective() == Objective.WEIGHTED_MSE
            ? Losses.squaredError(forecast, data.observed(), data.weights())
            : Losses.weightedError(forecast, data.observed(), data.weights()));
  }
}
