package io.echocast.jobs;

import io.echocast.io.write.EventFiles;
import io.echocast.simulation.Storm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** An archive and a network small enough to train in a test. */
public final class TinyTraining {
  private TinyTraining() {}

  /** A storm of 48 x 48 cells that begins {@code day} days into the simulation's calendar. */
  public static Storm storm(long seed, int day) {
    return new Storm(
        seed, Storm.grid(48, 48), Storm.START.plus(Duration.ofDays(day)), Storm.PAPER_STEP);
  }

  /** Writes storms of 30 frames, two days apart, each with its NWP file. */
  public static Path archive(Path folder, int storms) throws IOException {
    Files.createDirectories(folder);
    for (int seed = 1; seed <= storms; seed++) {
      Storm storm = storm(seed, 2 * seed);
      EventFiles.radar(
          folder.resolve("storm" + seed + ".nc"), storm.grid(), storm.frames(0, 30), "test");
      EventFiles.nwp(folder.resolve("model" + seed + ".nc"), storm.nwp(0, 30), "test");
    }
    return folder;
  }

  /** A request's body. Both of the last two are JSON members, each followed by a comma. */
  public static String request(
      String dataset, int sharedSteps, int leadSteps, String fields, String hyperparameters) {
    return """
        {%s "dataset": "%s", "hyperparameters": {%s "widths": [2, 2, 2], "batch": 2, "crop": 32,
          "sharedSteps": %d, "adversarialSteps": 0, "leadSteps": %d, "checkEvery": 4}}"""
        .formatted(fields, dataset, hyperparameters, sharedSteps, leadSteps);
  }
}
