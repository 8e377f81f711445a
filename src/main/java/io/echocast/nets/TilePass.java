package io.echocast.nets;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.RadarSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** One tile's way through the encoder and the generators, shared out among the cores. */
final class TilePass {
  private final Hardware hardware;
  private final List<FrozenEncoder> encoders;
  private final List<FrozenGenerator> generators;
  private final Model.Task task;
  private final Model.Extent extent;

  /** There is one encoder for all leads, or one for each. */
  TilePass(
      Hardware hardware,
      List<FrozenEncoder> encoders,
      List<FrozenGenerator> generators,
      Model.Task task) {
    this.hardware = hardware;
    this.encoders = encoders;
    this.generators = generators;
    this.task = task;
    this.extent = task.extent();
  }

  void run(List<Integer> leads) {
    try (Ferry ferry = new Ferry(hardware);
        NDManager scope = hardware.scope()) {
      List<Ferry.Cargo> cargo = ferry.in(parts(leads));
      List<Ferry.Cargo> frames = cargo.subList(0, RadarSequence.INPUTS);
      List<NDArray> shared =
          encoders.size() == 1 ? encode(encoders.get(0), scope, frames, Cores.POOL) : List.of();
      List<Supplier<Integer>> work = new ArrayList<>();
      for (int k = 0; k < leads.size(); k++) {
        int lead = leads.get(k);
        Ferry.Cargo input = cargo.get(frames.size() + k);
        work.add(
            () -> {
              try (NDManager own = hardware.scope()) {
                List<NDArray> tables =
                    shared.isEmpty()
                        ? encode(encoders.get(lead - 1), own, frames, Runnable::run)
                        : shared;
                generate(lead, own, input.apply(own), tables, ferry);
              }
              return lead;
            });
      }
      Cores.all(work);
      ferry.finish();
    }
  }

  /** The frames, and then the leads. */
  private List<Supplier<List<float[]>>> parts(List<Integer> leads) {
    List<Supplier<List<float[]>>> parts = new ArrayList<>();
    for (int k = 0; k < RadarSequence.INPUTS; k++) {
      int frame = k;
      parts.add(() -> FrozenEncoder.pack(task.past(frame)));
    }
    if (encoders.size() > 1) {
      // Every lead's encoder reads the same frames, so they are made once.
      List<List<float[]>> frames = Cores.all(parts);
      parts.clear();
      frames.forEach(frame -> parts.add(() -> frame));
    }
    for (int lead : leads) {
      parts.add(
          () -> {
            Generator.Input input = task.future(lead);
            return task.timed(
                Model.Part.GENERATORS,
                () ->
                    generators.get(lead - 1).pack(input, extent.pastRows(), extent.pastColumns()));
          });
    }
    return parts;
  }

  /** Each level starts on a frame once it has done the one before, and the finer level this one. */
  private List<NDArray> encode(
      FrozenEncoder encoder, NDManager scope, List<Ferry.Cargo> frames, Executor threads) {
    List<FrozenEncoder.Reader> readers =
        encoder.readers(scope, extent.pastRows(), extent.pastColumns());
    List<CompletableFuture<NDArray>> all = new ArrayList<>();
    List<CompletableFuture<NDArray>> before = List.of();
    for (Ferry.Cargo frame : frames) {
      List<CompletableFuture<NDArray>> now = new ArrayList<>();
      CompletableFuture<NDArray> x =
          before.isEmpty()
              ? CompletableFuture.supplyAsync(() -> frame.apply(scope), threads)
              : before.get(0).thenApplyAsync(earlier -> frame.apply(scope), threads);
      now.add(x);
      for (FrozenEncoder.Reader reader : readers) {
        boolean last = all.size() == (frames.size() - 1) * (readers.size() + 1);
        CompletableFuture<NDArray> ready = before.isEmpty() ? x : before.get(now.size());
        x =
            x.thenCombineAsync(
                ready,
                (input, earlier) -> task.timed(Model.Part.ENCODER, () -> reader.read(input, last)),
                threads);
        now.add(x);
      }
      all.addAll(now);
      before = now;
    }
    Cores.await(all);
    return readers.stream().map(FrozenEncoder.Reader::table).toList();
  }

  private void generate(
      int lead, NDManager scope, NDArray input, List<NDArray> tables, Ferry ferry) {
    NDArray flat =
        task.timed(
            Model.Part.GENERATORS,
            () ->
                generators
                    .get(lead - 1)
                    .generate(scope, input, tables, extent.rows(), extent.columns()));
    ferry.out(flat, values -> task.take(lead, FrozenGenerator.unpack(values)));
  }
}
