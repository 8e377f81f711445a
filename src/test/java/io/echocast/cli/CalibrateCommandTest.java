package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.write.EventFileWriter;
import io.echocast.products.Probability;
import io.echocast.products.ProbabilityCalibrations;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.json.JsonMapper;

class CalibrateCommandTest {
  @TempDir Path folder;
  private final StringWriter printed = new StringWriter();

  @Test
  void aFitBeatsTheYesOrNoOnItsOwnStorm() throws Exception {
    SimulatedStorm storm = SimulatedStorm.of(7, 64, 64);
    EventFileWriter.radar(
        events().resolve("storm.nc"), storm.grid(), storm.frames(0, 20), "simulated");
    assertThat(calibrate()).as(printed.toString()).isZero();
    ProbabilityCalibrations fitted =
        JsonMapper.shared().readValue(folder.resolve("fit.json"), ProbabilityCalibrations.class);
    assertThat(fitted.events()).containsExactly("storm.nc");
    assertThat(fitted.methods())
        .map(Probability::method)
        .containsExactly("mr-dcgan", "extrapolation", "persistence");
    assertThat(printed.toString().lines().filter(line -> line.contains("` | 20 |")))
        .hasSize(3)
        .map(line -> line.split("\\|"))
        .allMatch(cells -> Double.parseDouble(cells[3]) < Double.parseDouble(cells[4]));
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("fit.svg").toFile());
    assertThat(svg.getElementsByTagName("polyline").getLength()).isEqualTo(9);
  }

  @Test
  void aFileThatIsNoRadarIsNamedAndNothingIsWritten() throws IOException {
    Files.writeString(events().resolve("notes.nc"), "not radar");
    assertThat(calibrate()).isOne();
    assertThat(printed.toString().lines()).last().asString().contains("notes.nc");
    assertThat(folder.resolve("fit.json")).doesNotExist();
  }

  private Path events() throws IOException {
    return Files.createDirectories(folder.resolve("events"));
  }

  private int calibrate() throws IOException {
    PrintWriter out = new PrintWriter(printed, true);
    return new CommandLine(new CalibrateCommand())
        .setOut(out)
        .setErr(out)
        .execute(
            "--train=" + events(),
            "--validation=" + events(),
            "--output=" + folder.resolve("fit.json"),
            "--diagram=" + folder.resolve("fit.svg"));
  }
}
