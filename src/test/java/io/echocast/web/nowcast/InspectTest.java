package io.echocast.web.nowcast;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.TestFiles;
import io.echocast.web.ServiceTest;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Uploads and {@code /inspect}, over HTTP. */
class InspectTest extends ServiceTest {
  @ParameterizedTest
  @CsvSource({
    "39.995, 116.005, \"no data\"",
    "39.995, 116.015, \"no echo\"",
    "39.985, 116.015, 75.5",
    "10, 10, \"no data\""
  })
  void aValueIsShownAsDecoded(double lat, double lon, String dbz) throws IOException {
    JsonNode reply =
        postFiles(request("/inspect?lat=" + lat + "&lon=" + lon), mosaic("radar"))
            .expect(200)
            .json();
    assertThat(reply.at("/files/0"))
        .hasToString(
            "{\"name\":\"../雷达\",\"role\":\"radar\",\"format\":\"MOC\",\"variable\":\"CREF\","
                + "\"quantity\":\"reflectivity\",\"times\":[\"2024-09-25T08:06:00Z\"],"
                + "\"grid\":{\"crs\":\"EPSG:4326\",\"x0\":116.005,\"y0\":39.995,\"dx\":0.01,"
                + "\"dy\":0.01,\"rows\":2,\"columns\":2},\"at\":{\"dbz\":"
                + dbz
                + "}}");
  }

  @Test
  void theSampleShowsItsRadarAndItsNwp() {
    JsonNode files =
        postJson(request("/inspect?lat=38.3&lon=116.8"), get("/sample").text())
            .expect(200)
            .json()
            .get("files");
    assertThat(files.at("/0/times").size()).isEqualTo(10);
    assertThat(files.at("/1/variable").asString()).isEqualTo("u, v, rh");
    assertThat(files.at("/1/at/rh").asDouble()).isBetween(1.0, 100.0);
  }

  @Test
  void aMistakeInTheRequestIsNamed() throws IOException {
    assertThat(postFiles(request("/inspect?lat=40"), mosaic("radar")).problem(400)).contains("lon");
    assertThat(postFiles(request("/inspect"), mosaic("file")).problem(400))
        .contains("'file'", "'radar'");
    assertThat(postFiles(request("/inspect?timezone=CST"), mosaic("radar")).problem(400))
        .contains("CST", "Asia/Shanghai");
    assertThat(postJson(request("/inspect"), "").problem(400)).contains("empty");
  }

  @Test
  void aGridPastTheLimitIsTooLarge() throws IOException {
    Part huge = new Part("radar", "huge", TestFiles.moc(0, 12_000, 12_000, null));
    assertThat(postFiles(request("/nowcast"), huge).problem(413))
        .contains("huge", "echocast.limits.cells");
  }

  private static Part mosaic(String part) throws IOException {
    byte[] moc = TestFiles.moc(6, 2, 2, null, -32768, -1280, 205, 755);
    return new Part(part, "../雷达.gz", TestFiles.compressed(GZIPOutputStream::new, moc));
  }
}
