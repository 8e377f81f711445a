package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Requires;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The files that {@code other_tools.py} writes, made once for all tests. */
final class OtherTools {
  private static final String PYTHON = "/usr/bin/python3";
  private static Path folder;

  private OtherTools() {}

  static synchronized Path folder() throws IOException, InterruptedException {
    if (folder == null) {
      Requires.that(
          Files.isExecutable(Path.of(PYTHON))
              && new ProcessBuilder(PYTHON, "-c", "import h5py, netCDF4, osgeo, pyproj, xarray")
                      .start()
                      .waitFor()
                  == 0,
          "needs Debian's python3-gdal, python3-h5py, python3-netcdf4, python3-pyproj and python3-xarray");
      Path made = Files.createTempDirectory(Path.of("target"), "other-tools");
      ProcessBuilder script =
          new ProcessBuilder(PYTHON, "src/test/resources/read/other_tools.py", made.toString());
      script.environment().put("PROJ_NETWORK", "OFF");
      Process python = script.redirectErrorStream(true).start();
      String printed = new String(python.getInputStream().readAllBytes(), UTF_8);
      assertThat(python.waitFor()).as(printed).isZero();
      folder = made;
    }
    return folder;
  }

  static JsonNode manifest() throws IOException, InterruptedException {
    return JsonMapper.shared().readTree(folder().resolve("cases.json"));
  }

  /** A case's radar files, or its NWP files. */
  static List<SourceFile> files(JsonNode item, boolean nwp)
      throws IOException, InterruptedException {
    try (Stream<Path> files = Files.list(folder().resolve(item.get("folder").asString()))) {
      return files
          .sorted()
          .map(SourceFile::of)
          .filter(file -> file.name().startsWith("nwp") == nwp)
          .toList();
    }
  }

  static ReadOptions options(JsonNode item) {
    Map<String, String> parameters = new HashMap<>();
    item.get("parameters").forEachEntry((name, value) -> parameters.put(name, value.asString()));
    return ReadOptions.of(parameters, ReadLimits.DEFAULT);
  }
}
