package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.write.EventFileWriter;
import io.echocast.nets.files.ModelFiles;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class TrainCommandTest {
  @TempDir Path folder;

  private String train(int status, String seed) {
    StringWriter text = new StringWriter();
    CommandLine command =
        new CommandLine(new TrainCommand())
            .setOut(new PrintWriter(text))
            .setErr(new PrintWriter(text));
    String events = folder.resolve("events").toString();
    assertThat(
            command.execute(
                "--data",
                events,
                "--validation",
                events,
                "--output",
                folder.resolve("run").toString(),
                "--name=tiny",
                "--seed=" + seed,
                "--threads=1",
                "--widths=4,4,4",
                "--batch=2",
                "--crop=32",
                "--shared-steps=2",
                "--adversarial-steps=0",
                "--lead-steps=0"))
        .as(text::toString)
        .isEqualTo(status);
    return text.toString();
  }

  @Test
  void trainsOnAFolderResumesAndKeepsAnotherRunOffItsCheckpoints() throws IOException {
    SimulatedStorm storm = SimulatedStorm.of(1, 48, 48);
    EventFileWriter.radar(
        Files.createDirectories(folder.resolve("events")).resolve("storm.nc"),
        storm.grid(),
        storm.frames(0, 30),
        "Simulated");

    assertThat(train(0, "1")).contains("Training on 1 events", "2/2", "validation");
    assertThat(ModelFiles.read(folder.resolve("run/tiny")).info().stepSeconds().min())
        .isEqualTo(360);
    assertThat(train(0, "1"))
        .as("nothing is left to do")
        .doesNotContain("2/2")
        .contains("Wrote the model");
    assertThat(train(2, "2")).contains("holds a run with other settings");
  }
}
