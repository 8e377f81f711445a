package io.echocast.io.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.io.DecodedInput;
import io.echocast.io.InputFiles;
import io.echocast.io.InputReader;
import io.echocast.io.ReaderTest;
import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JSON bodies as people's tools save them. */
public class JsonBodyReaderTest extends ReaderTest {
  public static final String BODY =
      """
      {"radar": [{"values": [[0, 12.5, null], [NaN, -3, 80]], "time": "2020-06-25T10:36:00+08:00"}],
       "grid": {"crs": "EPSG:4326", "x0": 116.1, "y0": 38.77, "dx": 0.01, "dy": 0.01},
       "nwp": {"grid": {"crs": 4326, "x0": 116, "y0": 39, "dx": 1, "dy": 1},
               "fields": [{"time": "2020-06-25T02:30Z", "u": [[1, 2]], "v": [[3, 4]], "rh": null}]}}
      """;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true"
  })
  void anyUnicodeEncodingIsRead(String encoding, boolean marked) throws IOException {
    SourceFile body = file("body", ((marked ? "\uFEFF" : "") + BODY).getBytes(encoding));
    for (DecodedInput read :
        List.of(InputReader.read(InputFiles.ofBody(body), options()), read(body))) {
      assertThat(latest(read).dbz().values()).isEqualTo(new float[] {0, 12.5f, NAN, NAN, 0, 70});
      assertThat(latest(read).time()).hasToString("2020-06-25T02:36:00Z");
      assertThat(read.grid())
          .isEqualTo(new Grid(Projection.LAT_LON, 116.1, 38.77, 0.01, 0.01, 2, 3));
      assertThat(read.nwp()).map(field -> field.values().at(0, 1)).containsExactly(2f, 4f);
    }
  }

  @Test
  void aTimeWithNoZoneIsWarnedOf() throws IOException {
    SourceFile body = file("body", BODY.replace("T10:36:00+08:00", " 10:36").getBytes(UTF_8));
    assertThat(read(body).warnings()).anyMatch(warning -> warning.contains("timezone"));
    assertThat(latest(read(body, "timezone", " 08:00")).time()).hasToString("2020-06-25T02:36:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "[NaN, -3, 80] | [1, 2] | a row of 3 values",
        "12.5 | \"heavy\" | /radar/0/values/0/1",
        "12.5 | nan | line 1",
        "\"dy\": 0.01 | \"dy\": -0.01 | dy are positive",
        "\"y0\": 38.77 | \"y0\": 116.1 | off the globe",
        "EPSG:4326 | EPSG:999999 | EPSG:999999",
        "2020-06-25T10:36:00+08:00 | 06/25/2020 | ISO 8601",
        "\"values\" | \"dbz\" | has no \"values\"",
        "\"grid\": {\"crs\": 4326 | \"fields\": {\"crs\": 4326 | a list",
        "null}]}} | null}] | end-of-input"
      })
  void aFaultIsNamed(String right, String wrong, String told) throws IOException {
    SourceFile body = file("body", BODY.replace(right, wrong).getBytes(UTF_8));
    refused(() -> InputReader.read(InputFiles.ofBody(body), options())).hasMessageContaining(told);
  }
}
