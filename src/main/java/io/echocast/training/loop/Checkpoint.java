package io.echocast.training.loop;

import io.echocast.grid.InputException;
import io.echocast.nets.torch.Safetensors;
import io.echocast.nets.torch.WeightSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Where a stage stands, as one safetensors file that is replaced whole.
 *
 * @param stale the validations since the best one
 * @param state the learner's; empty once the stage is finished
 * @param best the result with the lowest validation loss so far
 */
public record Checkpoint(int step, int stale, float bestLoss, WeightSet state, WeightSet best) {
  private static final int FORMAT_VERSION = 1;
  private static final String PROGRESS = "progress";

  /** Where a stage stands before its first checkpoint. */
  public static final Checkpoint NOT_STARTED =
      new Checkpoint(0, 0, 0, WeightSet.EMPTY, WeightSet.EMPTY);

  /** Whether no validation so far was better than the one before the first step. */
  public boolean gainedNothing(Schedule stage) {
    return step > 0 && (long) stale * stage.checkEvery() >= step;
  }

  public boolean isFinished() {
    return step > 0 && state.isEmpty();
  }

  public static Optional<Checkpoint> read(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      WeightSet all = Safetensors.decode(Files.readAllBytes(file));
      float[] progress = Objects.requireNonNull(all.tensors().get(PROGRESS)).values();
      if (progress[0] > FORMAT_VERSION) {
        throw new InputException(
            "The checkpoint " + file.getFileName() + " was written by a later Echocast.");
      }
      return Optional.of(
          new Checkpoint(
              (int) progress[1] << 16 | (int) progress[2],
              (int) progress[3],
              progress[4],
              all.part("state"),
              all.part("best")));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the checkpoint " + file, e);
    }
  }

  void write(Path file) {
    // A float holds no large whole number, so the step is kept in two halves.
    float[] progress = {FORMAT_VERSION, step >> 16, step & 0xffff, stale, bestLoss};
    WeightSet all =
        new WeightSet(
            new TreeMap<>(
                Map.of(PROGRESS, new WeightSet.Tensor(List.of((long) progress.length), progress))));
    Path partial = file.resolveSibling(UUID.randomUUID() + ".partial");
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      try {
        Files.write(
            partial,
            Safetensors.encode(
                all.with("state", state).with("best", best), Safetensors.Precision.F32),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.DSYNC);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write the checkpoint " + file + ": " + e.getMessage(), e);
    }
  }
}
