package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpVariable;
import io.echocast.io.format.SourceFile;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** One storm, as other tools write it in many formats, reads back whole and in its place. */
class OtherToolsTest {
  private static final Instant LATEST = Instant.parse("2020-06-25T03:30:00Z");

  @TestFactory
  Stream<DynamicTest> everyFormIsRead() throws Exception {
    JsonNode manifest = OtherTools.manifest();
    return manifest
        .get("cases")
        .valueStream()
        .map(
            item ->
                DynamicTest.dynamicTest(
                    item.get("name").asString(), () -> check(item, manifest.get("frames"))));
  }

  private static void check(JsonNode item, JsonNode frames) throws Exception {
    String name = item.get("name").asString();
    if (!item.get("refusal").isNull()) {
      List<SourceFile> files = OtherTools.files(item, false);
      ReaderTest.refused(() -> InputReader.read(files, List.of(), OtherTools.options(item)))
          .hasMessageContaining(item.get("refusal").asString());
      return;
    }
    DecodedInput read =
        InputReader.read(
            OtherTools.files(item, false), OtherTools.files(item, true), OtherTools.options(item));
    List<Instant> times = read.frames().stream().map(Frame::time).toList();
    assertThat(times)
        .as(name)
        .containsExactly(LATEST.minusSeconds(720), LATEST.minusSeconds(360), LATEST);
    float tolerance = item.get("tolerance").asFloat();
    for (int k = 0; k < 3; k++) {
      float[] values = read.frames().get(k).dbz().values();
      assertThat(values.length).as(name).isEqualTo(frames.get(k).size());
      for (int i = 0; i < values.length; i++) {
        float expected = frames.get(k).get(i).isNull() ? Float.NaN : frames.get(k).get(i).asFloat();
        if (Float.compare(values[i], expected) != 0) {
          assertThat(values[i]).as("%s, cell %d", name, i).isCloseTo(expected, within(tolerance));
        }
      }
    }
    Grid grid = read.grid();
    JsonNode corners = item.get("corners");
    for (int last = 0; last < 2; last++) {
      Grid.Cell cell =
          grid.locate(
              new LonLat(corners.get(2 * last).asDouble(), corners.get(2 * last + 1).asDouble()));
      assertThat(cell.row())
          .as(name + " " + grid)
          .isCloseTo(last * (grid.rows() - 1), within(0.02));
      assertThat(cell.column())
          .as(name + " " + grid)
          .isCloseTo(last * (grid.columns() - 1), within(0.02));
    }
    NwpBackground background = NwpBackground.pair(grid, times, read.nwp(), warning -> {});
    for (int k = 0; k < item.get("nwp").size(); k++) {
      NwpVariable variable = NwpVariable.values()[k];
      assertThat(background.has(variable, 0)).as(name + " " + variable).isTrue();
      assertThat(background.regrid(variable, 0, 2, grid).at(24, 35))
          .as(name + " " + variable)
          .isCloseTo(item.get("nwp").get(k).asFloat(), within(tolerance));
    }
  }
}
