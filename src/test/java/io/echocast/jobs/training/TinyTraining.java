package io.echocast.jobs.training;

import io.echocast.io.write.EventFileWriter;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** An archive and a network small enough to train in a test. */
public final class TinyTraining {
  private TinyTraining() {}

  /** A storm of 48 x 48 cells that begins {@code day} days into the simulation's calendar. */
  public static SimulatedStorm storm(long seed, int day) {
    return new SimulatedStorm(
        seed,
        SimulatedStorm.grid(48, 48),
        SimulatedStorm.START.plus(Duration.ofDays(day)),
        SimulatedStorm.PAPER_STEP);
  }

  /** Writes storms of 30 frames, two days apart, each with its NWP file. */
  public static Path archive(Path folder, int storms) throws IOException {
    Files.createDirectories(folder);
    for (int seed = 1; seed <= storms; seed++) {
      SimulatedStorm storm = storm(seed, 2 * seed);
      EventFileWriter.radar(
          folder.resolve("storm" + seed + ".nc"), storm.grid(), storm.frames(0, 30), "test");
      EventFileWriter.nwp(folder.resolve("model" + seed + ".nc"), storm.nwp(0, 30), "test");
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
