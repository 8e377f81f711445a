package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Blobs;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.io.write.EventFileWriter;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class VerifyCommandTest {
  @TempDir Path folder;
  private final StringWriter printed = new StringWriter();

  @Test
  void persistenceIsPerfectOnAStormThatStandsStill() throws IOException {
    writeStillStorm("a|b.nc", 30);
    writeStillStorm("short.nc", 12);

    assertThat(verify("--method=persistence", "--thresholds=20,60")).isZero();

    String perfect = " | 1.000 | 1.000 | n/a | 1.000 | n/a | 1.000 | 1.000 |";
    assertThat(printed.toString().lines())
        .contains(
            "- 1 events of under 29 frames are left out.",
            "| Method | CSI | CSI at 20 dBZ | CSI at 60 dBZ | Bias at 20 dBZ | Bias at 60 dBZ | Detail | Structure |",
            "| persistence" + perfect,
            "| a\\|b.nc" + perfect,
            "| 120 min" + perfect);
  }

  @ParameterizedTest
  @CsvSource({
    "30, --method=guess, no method 'guess'",
    "30, --model=nowhere, neither a folder",
    "30, --stride=0, --stride",
    "30, --members=65, from 1 to 64",
    "30, --members=4 --method=titan, draws members",
    "28, --method=titan, no event of 29 frames",
  })
  void whatCannotBeScoredIsRefusedWithItsCause(int frames, String options, String cause)
      throws IOException {
    writeStillStorm("storm.nc", frames);

    assertThat(verify(options.split(" "))).isOne();
    assertThat(printed.toString()).contains("InputException", cause);
  }

  private void writeStillStorm(String name, int count) throws IOException {
    Field still = Blobs.field(48, 48, (r, c) -> Math.max(0, 50 - 2 * Math.hypot(r - 24, c - 24)));
    List<Frame> frames =
        IntStream.range(0, count)
            .mapToObj(k -> new Frame(SimulatedStorm.START.plusSeconds(360L * k), still))
            .toList();
    EventFileWriter.radar(folder.resolve(name), SimulatedStorm.grid(48, 48), frames, "test");
  }

  private int verify(String... options) {
    PrintWriter out = new PrintWriter(printed, true);
    return new CommandLine(new VerifyCommand())
        .setOut(out)
        .setErr(out)
        .execute(
            Stream.concat(Stream.of(folder.toString()), Stream.of(options)).toArray(String[]::new));
  }
}
