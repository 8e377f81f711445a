package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Grids that are described twice, or that wrap around the Earth, end up in the right place. */
class PlacementTest extends ReaderTest {
  /**
   * On this sphere a degree is 111.2 km, and x and y are proportional to longitude and latitude.
   */
  private static final String MAP = "+proj=eqc +R=6371000 +units=m";

  private static final double DEGREES_PER_KM = Math.toDegrees(1 / 6371.0);

  @ParameterizedTest
  @CsvSource({
    "1000, 3, 2, 500, ''",
    "1, 3, 2, 500, taken as km",
    "1000, 2, 1, 0, centres",
    "1000, 4, 2, 500, disagree"
  })
  void odimsCornersDecideWhatItsScaleMeans(
      double scale, double widthKm, double heightKm, double x0, String warning) {
    DecodedInput read = read(odim(scale, widthKm, heightKm, 3), "stepSeconds", "300");
    assertThat(read.grid().dx()).isEqualTo(1000);
    assertThat(read.grid().x0()).isCloseTo(x0, within(0.01));
    assertThat(read.grid().y0()).isCloseTo(-x0, within(0.01));
    assertThat(read.warnings())
        .hasSize(warning.isEmpty() ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }

  @Test
  void anOdimGridThatContradictsItselfIsRefused() {
    refused(() -> read(odim(1000, 12, 8, 3))).hasMessageContaining("corners disagree");
    refused(() -> read(odim(1000, 3, 2, 4))).hasMessageContaining("xsize");
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.5, 1"})
  void netcdfsLongitudesAreComparedWithItsGridMapping(double shift, int warnings) throws Exception {
    double[] lon = {shift, shift + DEGREES_PER_KM};
    SourceFile file =
        projected(MAP, 0)
            .with("lon", "y x", new double[][] {lon, lon})
            .with("lat", "y x", new double[][] {{0, 0}, {DEGREES_PER_KM, DEGREES_PER_KM}})
            .write();
    assertThat(read(file).warnings())
        .filteredOn(text -> text.contains("disagree"))
        .hasSize(warnings);
  }

  @Test
  void aGridThatItsProjectionCannotInvertIsRefused() throws Exception {
    // This x is more than once around the Earth.
    SourceFile file = projected("+proj=merc +R=6371000 +units=m", 20_014_500).write();
    refused(() -> read(file)).hasMessageContainingAll("projection", "gdalwarp");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 360, '-2,0,2,1', -1, 1",
    "0, 361, '358,0,2,1', -1, 1",
    "-180, 360, '178,0,-178,1', 179, -179",
    "0, 360, '1,0,3,1', -1, 2"
  })
  void aBoxAtTheSeamHasBothSides(int first, int columns, String bbox, int west, int east)
      throws Exception {
    float[] row = new float[columns];
    row[Math.floorMod(west - first, 360)] = 30;
    row[Math.floorMod(east - first, 360)] = 45;
    SourceFile global =
        new TestContainers.Netcdf(folder.resolve("a_202409250800Z.nc"))
            .with("lat", "lat", new double[] {1, 0})
            .with("lon", "lon", IntStream.range(first, first + columns).asDoubleStream().toArray())
            .with("dbz", "lat lon", new float[][] {row, row})
            .write();
    DecodedInput read = read(global, "bbox", bbox);
    assertThat(read.grid().columns()).isLessThan(120);
    assertThat(Stream.of(west, east).map(lon -> read.grid().locate(new LonLat(lon, 0))))
        .map(cell -> latest(read).dbz().sample(1, (float) cell.column()))
        .containsExactly(30f, 45f);
  }

  @Test
  void aJsonGridMustAgreeWithItsValues() throws IOException {
    String json =
        """
        {"radar": [{"time": "2024-09-25T08:00:00Z", "values": [[1, 2, 3], [4, 5, 6]]}],
         "grid": {"crs": "EPSG:4326", "x0": 8, "y0": 48, "dx": 0.01, "dy": 0.01, "rows": %d, "columns": %d}}""";
    assertThat(values(file("a", json.formatted(2, 3).getBytes(UTF_8)))).hasSize(6);
    SourceFile transposed = file("a", json.formatted(3, 2).getBytes(UTF_8));
    refused(() -> read(transposed)).hasMessageContainingAll("2 rows of 3", "3 rows and 2 columns");
  }

  private TestContainers.Netcdf projected(String crs, double west) throws IOException {
    return new TestContainers.Netcdf(folder.resolve("a_202409250800Z.nc"))
        .with("y", "y", new double[] {0, 1000})
        .with("x", "x", new double[] {west, west + 1000})
        .with("dbz", "y x", new float[2][2], "proj4", crs);
  }

  /** Two rows and three columns, with the upper left corner at 0 N, 0 E. */
  private SourceFile odim(double scale, double widthKm, double heightKm, int xsize) {
    Object[] where = {
      "projdef",
      MAP,
      "xscale",
      scale,
      "yscale",
      scale,
      "xsize",
      xsize,
      "ysize",
      2,
      "UL_lon",
      0.0,
      "UL_lat",
      0.0,
      "LR_lon",
      widthKm * DEGREES_PER_KM,
      "LR_lat",
      -heightKm * DEGREES_PER_KM
    };
    return TestContainers.odim(folder.resolve("odim" + xsize), where, false, "quantity", "DBZH");
  }
}
