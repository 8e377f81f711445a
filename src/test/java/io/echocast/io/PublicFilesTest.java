package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Requires;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Files from weather services, against values that h5py, GDAL, ecCodes and pyproj read in them. */
class PublicFilesTest {
  @TestFactory
  Stream<DynamicTest> eachHoldsItsKnownValues() {
    Path folder = Requires.shared("formats");
    return JsonMapper.shared()
        .readTree(folder.resolve("expected.json"))
        .propertyStream()
        .map(
            file ->
                DynamicTest.dynamicTest(
                    file.getKey(), () -> check(folder.resolve(file.getKey()), file.getValue())));
  }

  private static void check(Path path, JsonNode expected) {
    List<SourceFile> file = List.of(SourceFile.of(path));
    boolean nwp = expected.has("levels");
    for (JsonNode probe : expected.get("probes")) {
      LonLat place = new LonLat(probe.get("lon").asDouble(), probe.get("lat").asDouble());
      Inspection.InspectedFile read =
          ReaderTest.inspect(file.get(0), nwp, ReadOptions.DEFAULT, place).files().get(0);
      assertThat(read.times()).last().hasToString(expected.get("time").asString());
      JsonNode at = JsonMapper.shared().valueToTree(read.at());
      assertThat(at.size()).as("%s", read).isEqualTo(probe.size() - 2);
      at.forEachEntry(
          (name, value) -> {
            if (probe.get(name).isString()) {
              assertThat(value).as("%s", read).isEqualTo(probe.get(name));
            } else {
              assertThat(value.asDouble())
                  .as("%s", read)
                  .isCloseTo(probe.get(name).asDouble(), within(0.1));
            }
          });
    }
  }
}
