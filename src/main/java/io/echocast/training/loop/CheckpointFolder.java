package io.echocast.training.loop;

import io.echocast.nets.torch.WeightSet;
import java.nio.file.Path;

/** The folder that holds a run's checkpoints, one for each stage. */
public record CheckpointFolder(Path folder) {
  public Path file(String stage) {
    return folder.resolve(stage + ".safetensors");
  }

  public Checkpoint read(String stage) {
    return Checkpoint.read(file(stage)).orElse(Checkpoint.NOT_STARTED);
  }

  /** The weights that a finished stage hands on. */
  public WeightSet result(String stage) {
    Checkpoint checkpoint = read(stage);
    if (!checkpoint.isFinished()) {
      throw new IllegalStateException("The stage '" + stage + "' is not finished");
    }
    return checkpoint.best();
  }
}
