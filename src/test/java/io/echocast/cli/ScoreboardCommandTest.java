package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.io.write.EventFileWriter;
import io.echocast.jobs.training.TinyTraining;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ScoreboardCommandTest {
  @Test
  void persistenceIsPerfectOnAStormThatStandsStill(@TempDir Path folder) throws IOException {
    SimulatedStorm storm = TinyTraining.storm(1, 0);
    Field still = Blobs.field(48, 48, (r, c) -> Math.max(0, 50 - 2 * Math.hypot(r - 24, c - 24)));
    List<Frame> frames =
        IntStream.range(0, 30)
            .mapToObj(
                k ->
                    new Frame(
                        SimulatedStorm.START.plus(SimulatedStorm.PAPER_STEP.multipliedBy(k)),
                        still))
            .toList();
    Path events = Files.createDirectory(folder.resolve("events"));
    EventFileWriter.radar(events.resolve("still.nc"), storm.grid(), frames, "test");

    int status =
        new CommandLine(new ScoreboardCommand())
            .setOut(new PrintWriter(new StringWriter()))
            .execute(
                "--data=" + events,
                "--validation=" + events,
                "--output=" + folder,
                "--recipes=unet-small",
                "--effort=0.0001");

    assertThat(status).isZero();
    assertThat(Files.readString(folder.resolve("scoreboard.md")))
        .contains(
            "| `persistence` | 1.000 | 1.000 | 1.000 | 1.000 | 1.00 | 0.00 | 1.00 | 1.00 | 1.00 |")
        .containsPattern("`unet-small`.*1 steps");
    assertThat(Files.readString(folder.resolve("comparison.svg")))
        .contains(">observed<", ">titan<", ">unet-small<");
  }
}
