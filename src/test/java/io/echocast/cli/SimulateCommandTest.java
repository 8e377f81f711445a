package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.input.NwpField;
import io.echocast.io.DecodedInput;
import io.echocast.io.InputReader;
import io.echocast.io.NwpIndex;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SimulateCommandTest {
  private final StringWriter said = new StringWriter();

  @TempDir private Path folder;

  @Test
  void theFilesHoldTheSeedsStormOnADayOfItsOwn() {
    assertThat(simulate(folder.toString())).isZero();

    DecodedInput read = InputReader.read(file(6, "radar"), file(6, "nwp"), ReadOptions.DEFAULT);

    SimulatedStorm storm = SimulatedStorm.of(6, 12, 20);
    assertThat(read.warnings()).isEmpty();
    assertThat(read.frames().get(0).time())
        .isEqualTo(SimulatedStorm.START.plus(Duration.ofDays(12)));
    assertThat(read.frames().get(2).dbz().values())
        .containsExactly(storm.frame(2).dbz().values(), within(0.001f));
    assertThat(firstWind(6).values().values())
        .containsExactly(storm.nwp(SimulatedStorm.START).get(0).values().values(), within(0.001f));
  }

  @Test
  void shufflingGivesAnEventAnothersFieldsAtItsOwnTimes() {
    simulate(folder.toString(), "--shuffle-nwp");

    assertThat(firstWind(6).time()).isEqualTo(SimulatedStorm.START.plus(Duration.ofDays(12)));
    assertThat(firstWind(6).values().values())
        .containsExactly(
            SimulatedStorm.of(5, 12, 20).nwp(SimulatedStorm.START).get(0).values().values(),
            within(0.001f));
  }

  @Test
  void aZipIsWrittenButNeverOverwritten() throws IOException {
    Path zip = folder.resolve("storms.zip");
    simulate(zip.toString());

    assertThat(simulate(zip.toString())).isEqualTo(2);
    assertThat(said.toString()).contains("is in use");
    try (ZipFile written = new ZipFile(zip.toFile());
        var files = Files.list(folder)) {
      assertThat(written.size()).isEqualTo(4);
      assertThat(files).containsExactly(zip);
    }
  }

  private NwpField firstWind(int seed) {
    try (NwpIndex index = InputReader.indexNwp(file(seed, "nwp"), ReadOptions.DEFAULT)) {
      return index.read(index.times().get(0)).get(0);
    }
  }

  private List<SourceFile> file(int seed, String kind) {
    return List.of(SourceFile.of(folder.resolve("simulated-00000" + seed + "-" + kind + ".nc")));
  }

  private int simulate(String... more) {
    List<String> arguments =
        new ArrayList<>(
            List.of("--first-seed=5", "--events=2", "--frames=3", "--rows=12", "--columns=20"));
    arguments.addAll(List.of(more));
    return new CommandLine(new SimulateCommand())
        .setOut(new PrintWriter(said))
        .setErr(new PrintWriter(said))
        .execute(arguments.toArray(String[]::new));
  }
}
