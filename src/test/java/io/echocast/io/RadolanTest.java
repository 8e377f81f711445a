package io.echocast.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** DWD's binary composites. The corners are those that DWD publishes for each grid. */
class RadolanTest extends ReaderTest {
  static final String RX =
      "RX290600100000516BY 810138VS 3SW   2.13.1PR E+00INT   5GP 900x 900MS  5<boo>";
  private static final String RAIN =
      "%s290605100000516BY1620134VS %dSW   2.13.1PR E-0%dINT%4dGP%4dx%4d%sMS  5<boo>";

  @ParameterizedTest
  @CsvSource({
    "RY, 3, 900, 900, 3.5889, 46.9526",
    "YW, 3, 1100, 900, 4.6759, 46.1929",
    "EY, 3, 1500, 1400, 2.3419, 43.9336",
    "RV, 5, 1200, 1100, 3.566995, 45.696425"
  })
  void eachGridHasItsSouthWestCorner(
      String product, int version, int rows, int columns, double lon, double lat)
      throws IOException {
    String header = RAIN.formatted(product, version, 2, 5, rows, columns, "");
    try (RadarIndex index =
        InputReader.index(file("a", TestFiles.radolan(header, rows * columns, 2)), options())) {
      LonLat corner = index.grid().lonLat(rows - 0.5, -0.5);
      assertThat(corner.lon()).isCloseTo(lon, within(1e-4));
      assertThat(corner.lat()).isCloseTo(lat, within(1e-4));
      assertThat(index.times()).containsExactly(Instant.parse("2016-05-29T06:05:00Z"));
    }
  }

  /**
   * The cells are a value, no rain, missing, clutter, and the value with the flag for gauge data.
   */
  @ParameterizedTest
  @CsvSource({"RY, 2, 5, 15", "RW, 1, 60, 12.5"})
  void flagsAreNotRain(String product, int precision, int minutes, double mmPerHour)
      throws IOException {
    String header = RAIN.formatted(product, 3, precision, minutes, 900, 900, "");
    SourceFile file =
        file("a", TestFiles.radolan(header, 810_000, 2, 125, 0, 0x29c4, 0x89ba, 0x1000 + 125));
    assertThat(firstCells(file, 5))
        .containsExactly(mmPerHour, "no echo", "no data", "no data", mmPerHour);
  }

  @Test
  void reflectivityIsInHalfDecibels() throws IOException {
    SourceFile file = file("a", TestFiles.radolan(RX, 810_000, 1, 155, 0, 249, 250));
    assertThat(firstCells(file, 4)).containsExactly(45.0, "no echo", "no data", "no data");
  }

  @Test
  void theForecastsInAnRvArchiveAreLeftOut() throws IOException {
    byte[] tar = TestFiles.tar(Map.of("_000", rv("VV 000"), "_005", rv("VV 005")));
    SourceFile archive =
        file(
            "rv.tar.xz",
            TestFiles.compressed(out -> new XZOutputStream(out, new LZMA2Options(0)), tar));
    try (RadarIndex index = InputReader.index(archive, options())) {
      assertThat(index.times()).containsExactly(Instant.parse("2016-05-29T06:05:00Z"));
      assertThat(index.warnings()).singleElement().asString().contains("Forecast frames");
    }
  }

  @Test
  void whatIsNotUnderstoodIsRefused() throws IOException {
    Map<String, byte[]> files =
        Map.of(
            "truncated", TestFiles.radolan(RX, 809_999, 1),
            "more cells", TestFiles.radolan(RX, 810_000, 2),
            "'PG'", TestFiles.radolan(RX.replace("RX", "PG"), 9, 1),
            "800 x 900", TestFiles.radolan(RX.replace("GP 900", "GP 800"), 9, 1));
    for (String cause : files.keySet()) {
      SourceFile file = file("a", files.get(cause));
      refused(() -> read(file)).hasMessageContaining(cause);
    }
  }

  private static byte[] rv(String lead) {
    return TestFiles.radolan(RAIN.formatted("RV", 5, 2, 5, 1200, 1100, lead), 1_320_000, 2);
  }

  private static Stream<Object> firstCells(SourceFile file, int count) {
    try (RadarIndex index = InputReader.index(file, options())) {
      return IntStream.range(0, count)
          .mapToObj(column -> index.grid().lonLat(899, column))
          .map(place -> valueAt(file, place.lon(), place.lat()));
    }
  }
}
