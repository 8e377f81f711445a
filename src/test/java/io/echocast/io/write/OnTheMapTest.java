package io.echocast.io.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Requires;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** GDAL and xarray open the files, and PROJ says where their one echo belongs. */
class OnTheMapTest {
  private static final String PYTHON = "/usr/bin/python3";

  /** {@code plainCf} is whether CF's own attributes, without the WKT, can place it. */
  record Case(String crs, double x0, double y0, double cell, boolean plainCf) {}

  static final List<Case> CASES =
      List.of(
          new Case("EPSG:4326", 116.1, 38.77, 0.01, true),
          new Case("+proj=longlat +R=6371229", 262.5, 40, 0.01, true),
          new Case("EPSG:3067", 300_500, 6_900_500, 1000, true),
          new Case("EPSG:3035", 4_000_000, 3_000_000, 2000, true),
          new Case("EPSG:2056", 2_500_000, 1_250_000, 1000, false),
          new Case("EPSG:28992", 100_000, 500_000, 1000, false),
          new Case("EPSG:27700", 300_000, 500_000, 1000, false),
          new Case("EPSG:3857", 1_000_000, 6_000_000, 1000, false),
          new Case("EPSG:2263", 1_000_000, 200_000, 3000, true),
          new Case("+proj=utm +zone=56 +south +datum=WGS84", 300_000, 6_250_000, 500, true),
          new Case("+proj=stere +lat_0=90 +lon_0=25 +lat_ts=60 +R=6371288", -2e5, -3e6, 1000, true),
          new Case("+proj=stere +lat_0=-90 +lon_0=140 +k=0.97 +ellps=WGS84", 1e5, 5e6, 1000, true),
          new Case(
              "+proj=stere +lat_0=90 +lat_ts=60 +a=6378137 +b=6356752 +units=km",
              300,
              -3900,
              1,
              true),
          new Case("+proj=stere +lat_0=56 +lon_0=10.5 +ellps=WGS84", -2e5, 1e5, 500, true),
          new Case(
              "+proj=aeqd +lat_0=46.95 +lon_0=7.44 +x_0=600000 +y_0=200000 +ellps=WGS84",
              3e5,
              4e5,
              1000,
              true),
          new Case(
              "+proj=laea +lat_0=55 +lon_0=10 +x_0=1950000 +y_0=-2100000 +ellps=WGS84",
              1e6,
              -3e6,
              2000,
              true),
          new Case(
              "+proj=lcc +lat_1=30 +lat_2=60 +lat_0=39 +lon_0=116 +R=6370000",
              -3e5,
              2e5,
              3000,
              true),
          new Case("+proj=lcc +lat_1=25 +lat_0=25 +lon_0=-95 +R=6371229", -9e5, 2e6, 3000, true),
          new Case(
              "+proj=aea +lat_1=-18 +lat_2=-36 +lon_0=132 +ellps=GRS80", 1.7e6, -3.8e6, 500, true),
          new Case("+proj=merc +lat_ts=20 +lon_0=110 +R=6370000", 4e5, 2.4e6, 1000, true),
          new Case(
              "+proj=somerc +lat_0=46.9524 +lon_0=7.4396 +x_0=600000 +y_0=200000 +ellps=bessel +towgs84=674.4,15.1,405.3",
              3e5,
              4e5,
              1000,
              false),
          new Case(
              "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +o_lon_p=0 +lon_0=10 +R=6371229",
              -3,
              2,
              0.02,
              true));

  private static JsonNode opened;

  @BeforeAll
  static void writeAndOpen(@TempDir Path folder) throws Exception {
    Requires.that(
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import netCDF4, osgeo, pyproj, xarray")
                    .start()
                    .waitFor()
                == 0,
        "needs Debian's python3-gdal, python3-netcdf4, python3-pyproj and python3-xarray");
    for (Case map : CASES) {
      Grid grid =
          new Grid(Projection.of(map.crs()), map.x0(), map.y0(), map.cell(), map.cell(), 3, 5);
      String name = "case" + CASES.indexOf(map);
      Files.writeString(
          folder.resolve(name + ".crs"),
          map.crs() + "\n" + (map.x0() + 4 * map.cell()) + "\n" + (map.y0() - 2 * map.cell()));
      try (OutputStream netcdf = Files.newOutputStream(folder.resolve(name + ".nc"));
          OutputStream tiff = Files.newOutputStream(folder.resolve(name + ".tif"))) {
        NetcdfWriter.write(TestProducts.on(grid), netcdf);
        GeoTiffWriter.write(TestProducts.on(grid), tiff);
      }
    }
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder script =
        new ProcessBuilder(PYTHON, "src/test/resources/write/open_outputs.py", folder.toString());
    script.environment().put("PROJ_NETWORK", "OFF");
    Process python = script.redirectError(errors.toFile()).start();
    byte[] printed = python.getInputStream().readAllBytes();
    assertThat(python.waitFor()).as(Files.readString(errors)).isZero();
    opened = JsonMapper.shared().readTree(printed);
  }

  @ParameterizedTest
  @FieldSource("CASES")
  void everyReaderFindsTheEchoInItsPlace(Case map) {
    for (String reader : List.of("geotiff", "gdalNetcdf", "xarray", "cfAlone")) {
      if (map.plainCf() || !reader.equals("cfAlone")) {
        JsonNode found = opened.get(map.crs()).get(reader);
        assertThat(found.get("metresOff").asDouble()).as(reader + " " + map).isLessThan(5);
        assertThat(found.get("peak").asDouble()).isEqualTo(47.5);
        assertThat(found.get("northRow")).hasToString("[null,0.0,12.25,0.0,0.0]");
      }
    }
  }

  @Test
  void aGeoTiffHasADescribedBandALead() {
    JsonNode tiff = opened.get("EPSG:4326").get("geotiff");
    assertThat(tiff.get("bands").asInt()).isEqualTo(2);
    assertThat(List.of("description", "noData", "type", "compression", "warnings"))
        .map(name -> tiff.get(name).asString())
        .containsExactly("2024-07-01T12:05:00Z", "nan", "Float32", "DEFLATE", TestProducts.WARNING);
  }

  @Test
  void aNetcdfHasItsTimesAndInflow() {
    JsonNode netcdf = opened.get("EPSG:3067").get("xarray");
    assertThat(netcdf.get("dims")).hasToString("[\"time\",\"y\",\"x\"]");
    assertThat(netcdf.get("times"))
        .hasToString("[\"2024-07-01T12:02:30\",\"2024-07-01T12:05:00\"]");
    assertThat(netcdf.get("reference").asString()).isEqualTo("2024-07-01T12:00:00");
    assertThat(netcdf.get("inflow")).hasToString("[[1,1,0]]");
    assertThat(netcdf.get("warnings").asString()).isEqualTo(TestProducts.WARNING);
  }
}
