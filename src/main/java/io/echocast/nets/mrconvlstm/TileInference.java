package io.echocast.nets.mrconvlstm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.input.RadarSequence;
import io.echocast.nets.torch.DeviceTransfer;
import io.echocast.nets.torch.Hardware;
import io.echocast.nets.torch.InferenceThreads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Runs one tile through the encoder and the generators, in parallel on the inference threads. */
public final class TileInference {
  private final Hardware hardware;
  private final List<FrozenEncoder> encoders;
  private final List<FrozenGenerator> generators;
  private final InferenceTask task;
  private final PatchSize patchSize;

  /** There is one encoder for all leads, or one for each. */
  public TileInference(
      Hardware hardware,
      List<FrozenEncoder> encoders,
      List<FrozenGenerator> generators,
      InferenceTask task) {
    this.hardware = hardware;
    this.encoders = encoders;
    this.generators = generators;
    this.task = task;
    this.patchSize = task.patchSize();
  }

  public void run(List<Integer> leads) {
    try (DeviceTransfer transfer = new DeviceTransfer(hardware);
        NDManager scope = hardware.scope()) {
      List<DeviceTransfer.DeviceArray> array = transfer.in(parts(leads));
      List<DeviceTransfer.DeviceArray> frames = array.subList(0, RadarSequence.INPUTS);
      List<NDArray> shared =
          encoders.size() == 1
              ? encode(encoders.get(0), scope, frames, InferenceThreads.POOL)
              : List.of();
      List<Supplier<Integer>> work = new ArrayList<>();
      for (int k = 0; k < leads.size(); k++) {
        int lead = leads.get(k);
        DeviceTransfer.DeviceArray input = array.get(frames.size() + k);
        work.add(
            () -> {
              try (NDManager own = hardware.scope()) {
                List<NDArray> tables =
                    shared.isEmpty()
                        ? encode(encoders.get(lead - 1), own, frames, Runnable::run)
                        : shared;
                generate(lead, own, input.apply(own), tables, transfer);
              }
              return lead;
            });
      }
      InferenceThreads.all(work);
      transfer.finish();
    }
  }

  /** The suppliers of the packed inputs: first the past frames, then the leads. */
  private List<Supplier<List<float[]>>> parts(List<Integer> leads) {
    List<Supplier<List<float[]>>> parts = new ArrayList<>();
    for (int k = 0; k < RadarSequence.INPUTS; k++) {
      int frame = k;
      parts.add(() -> FrozenEncoder.pack(task.past(frame)));
    }
    if (encoders.size() > 1) {
      // Every lead's encoder reads the same frames, so they are made once.
      List<List<float[]>> frames = InferenceThreads.all(parts);
      parts.clear();
      frames.forEach(frame -> parts.add(() -> frame));
    }
    for (int lead : leads) {
      parts.add(
          () -> {
            Generator.Input input = task.future(lead);
            return task.timed(
                TimedPart.GENERATORS,
                () ->
                    generators
                        .get(lead - 1)
                        .pack(input, patchSize.pastRows(), patchSize.pastColumns()));
          });
    }
    return parts;
  }

  /**
   * Runs the encoder's levels as a pipeline. A level starts on a frame once it has finished the
   * previous frame and the finer level has finished this one.
   */
  private List<NDArray> encode(
      FrozenEncoder encoder,
      NDManager scope,
      List<DeviceTransfer.DeviceArray> frames,
      Executor threads) {
    List<FrozenEncoder.LevelState> levelStates =
        encoder.levelStates(scope, patchSize.pastRows(), patchSize.pastColumns());
    List<CompletableFuture<NDArray>> all = new ArrayList<>();
    List<CompletableFuture<NDArray>> before = List.of();
    for (DeviceTransfer.DeviceArray frame : frames) {
      List<CompletableFuture<NDArray>> now = new ArrayList<>();
      CompletableFuture<NDArray> x =
          before.isEmpty()
              ? CompletableFuture.supplyAsync(() -> frame.apply(scope), threads)
              : before.get(0).thenApplyAsync(earlier -> frame.apply(scope), threads);
      now.add(x);
      for (FrozenEncoder.LevelState levelState : levelStates) {
        boolean last = all.size() == (frames.size() - 1) * (levelStates.size() + 1);
        CompletableFuture<NDArray> ready = before.isEmpty() ? x : before.get(now.size());
        x =
            x.thenCombineAsync(
                ready,
                (input, earlier) ->
                    task.timed(TimedPart.ENCODER, () -> levelState.read(input, last)),
                threads);
        now.add(x);
      }
      all.addAll(now);
      before = now;
    }
    InferenceThreads.await(all);
    return levelStates.stream().map(FrozenEncoder.LevelState::table).toList();
  }

  private void generate(
      int lead, NDManager scope, NDArray input, List<NDArray> tables, DeviceTransfer transfer) {
    NDArray flat =
        task.timed(
            TimedPart.GENERATORS,
            () ->
                generators
                    .get(lead - 1)
                    .generate(scope, input, tables, patchSize.rows(), patchSize.columns()));
    transfer.out(flat, values -> task.take(lead, FrozenGenerator.unpack(values)));
  }
}
