package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.format.SourceFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forecasts are kept apart from observations, and a sum is divided by its true period. */
class ValidTimesTest extends ReaderTest {
  private static final Object[] WHERE = {
    "projdef",
    "+proj=latlong +ellps=WGS84",
    "xscale",
    0.01,
    "yscale",
    0.01,
    "UL_lon",
    116.0,
    "UL_lat",
    40.0
  };
  private static final String MINUTES = "minutes since 2024-09-25 08:00:00Z";

  @ParameterizedTest
  @CsvSource({"true, 080000, 080500", "false, 084500, 085000"})
  void anOdimForecastDoesNotReplaceTheObservationThatSharesItsTime(
      boolean simulated, String start, String end) {
    SourceFile forecast = odim(simulated, "ACRR", start, end);
    DecodedInput read =
        InputReader.read(
            List.of(odim(false, "ACRR", "075500", "080000"), forecast), List.of(), options());
    assertThat(read.frames())
        .map(frame -> frame.time().toString())
        .containsExactly("2024-09-25T08:00:00Z");
    assertThat(read.warnings())
        .anyMatch(warning -> warning.contains("Forecast frames") && warning.contains("left out"));
    assertIsForecastFor(forecast, "2024-09-25T" + end.replaceAll("(..)(..)(..)", "$1:$2:$3Z"));
  }

  @Test
  void anOdimScanThatStraddlesItsNominalTimeIsAnObservation() {
    assertThat(latest(read(odim(false, "RATE", "075000", "080500"))).time())
        .hasToString("2024-09-25T08:00:00Z");
  }

  @Test
  void theOtherFormatsMarkForecastsToo() throws Exception {
    byte[] grib = TestFiles.constantGrib(TestFiles.product(0, 16, 5).putInt(13, 30), 40);
    assertIsForecastFor(file("grib", grib), "2022-07-04T11:30:40Z");
    assertIsForecastFor(
        TestContainers.knmi(folder.resolve("knmi"), "26-AUG-2010;00:35:00.000"),
        "2010-08-26T00:35:00Z");
    String json =
        """
        {"grid": {"crs": "EPSG:4326", "x0": 8, "y0": 48, "dx": 0.01, "dy": 0.01},
         "radar": [{"time": "2024-09-25T08:30:00Z", "leadMinutes": 30, "values": [[40]]}]}""";
    assertIsForecastFor(file("json", json.getBytes(UTF_8)), "2024-09-25T08:30:00Z");
    String items =
        "<Item name=\"GRIB_VALID_TIME\" sample=\"0\">1727253000</Item><Item name=\"GRIB_FORECAST_SECONDS\" sample=\"0\">1800</Item>";
    assertIsForecastFor(
        file("tiff", TestFiles.tiff(items, true, false, 40)), "2024-09-25T08:30:00Z");
  }

  @Test
  void aNetcdfKeepsItsFramesUpToTheReferenceTime() throws Exception {
    SourceFile file =
        netcdf()
            .with("time", "time", new double[] {-5, 0, 5}, "units", MINUTES)
            .with("forecast_reference_time", "one", new double[] {0}, "units", MINUTES)
            .with("dbz", "time lat lon", TestContainers.levels(2, 3, 10, 20, 30)[0])
            .write();
    assertThat(read(file).frames()).map(frame -> frame.dbz().at(0, 0)).containsExactly(10f, 20f);
    assertThat(read(file, "forecasts", "keep").frames()).hasSize(3);
  }

  /** 0.002 kg/m2/s is 7.2 mm/h, and 2 mm in 5 minutes is 24 mm/h. */
  @ParameterizedTest
  @CsvSource({
    "52, 0, 5, 0.002, 7.2", "7, 0, 5, 0.002, 7.2", "52, 1, 5, 2, 24", "7, 1, 5, 2, 24",
    "8, 1, 5, 2, 24", "8, 1, -5, 2, 24", "8, 1, 0x80000005, 2, 24", "8, 1, 0, 2, 24"
  })
  void aGribPeriodIsAMeanOrASumOfAnySign(
      int number, int statistic, long minutes, float value, double mmPerHour) throws IOException {
    SourceFile grib =
        file("grib", TestFiles.constantGrib(period(number, statistic, (int) minutes), value));
    assertThat(valueAt(grib, -100, 40)).isEqualTo(mmPerHour);
    assertThat(latest(read(grib)).time()).hasToString("2022-07-04T11:05:40Z");
  }

  @Test
  void aGribStatisticThatIsNoRainIsRefused() throws IOException {
    SourceFile deviation = file("grib", TestFiles.constantGrib(period(52, 6, 5), 1));
    refused(() -> read(deviation)).hasMessageContaining("statistic");
    SourceFile unsaid = file("grib", TestFiles.constantGrib(period(52, 255, 5), 2));
    refused(() -> read(unsaid)).hasMessageContaining("mean or a sum");
    assertThat(valueAt(unsaid, -100, 40, "units", "mm")).isEqualTo(24.0);
  }

  @ParameterizedTest
  @CsvSource({"080000, 081000", "081000, 080000"})
  void anOdimSumIsDatedByItsEnd(String start, String end) {
    SourceFile odim = odim(false, "ACRR", start, end);
    assertThat(latest(read(odim)).time()).hasToString("2024-09-25T08:10:00Z");
    assertThat(valueAt(odim, 116.025, 39.995)).isEqualTo(6.24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bounds", "reversed bounds", "end variable", "attributes"})
  void aTimeAxisAtTheStartOfThePeriodsMovesToTheirEnds(String how) throws Exception {
    TestContainers.Netcdf netcdf =
        netcdf()
            .with("time", "time", new double[] {0, 10}, "units", MINUTES, "bounds", "time_bnds")
            .with("rain", "time lat lon", TestContainers.levels(2, 3, 1, 2)[0], "units", "mm");
    SourceFile file =
        switch (how) {
          case "bounds" ->
              netcdf.with("time_bnds", "time nv", new double[][] {{0, 10}, {10, 20}}).write();
          case "reversed bounds" ->
              netcdf.with("time_bnds", "time nv", new double[][] {{10, 0}, {20, 10}}).write();
          case "end variable" ->
              netcdf.with("end_time", "time", new double[] {10, 20}, "units", MINUTES).write();
          default ->
              netcdf.write(
                  "time_coverage_start",
                  "2024-09-25T08:00:00Z",
                  "time_coverage_end",
                  "2024-09-25T08:20:00Z");
        };
    assertThat(read(file).frames())
        .map(frame -> frame.time().toString())
        .containsExactly("2024-09-25T08:10:00Z", "2024-09-25T08:20:00Z");
    assertThat(valueAt(file, 116, 40)).isEqualTo(12.0);
  }

  @Test
  void aCoverageThatOnlyRepeatsTheTimeAxisMovesNothing() throws Exception {
    SourceFile file =
        netcdf()
            .with("time", "time", new double[] {0, 10}, "units", MINUTES)
            .with("rain", "time lat lon", TestContainers.levels(2, 3, 1, 2)[0], "units", "mm")
            .write(
                "time_coverage_start",
                "2024-09-25T08:00:00Z",
                "time_coverage_end",
                "2024-09-25T08:10:00Z");
    assertThat(latest(read(file)).time()).hasToString("2024-09-25T08:10:00Z");
    assertThat(values(file)).isEqualTo(values(file, "stepSeconds", "600"));
  }

  private static void assertIsForecastFor(SourceFile file, String valid) {
    refused(() -> read(file)).hasMessageContainingAll("only forecast", "forecasts=keep");
    assertThat(latest(read(file, "forecasts", "keep")).time()).hasToString(valid);
    Inspection shown = inspect(file, false, options(), null);
    assertThat(shown.files().get(0).times()).containsExactly(Instant.parse(valid));
    assertThat(shown.warnings()).anyMatch(warning -> warning.contains("Forecast frames"));
  }

  /** Template 4.8, for a period that ends five minutes after the reference time. */
  private static ByteBuffer period(int number, int statistic, int minutes) {
    return TestFiles.product(8, 1, number)
        .putShort(29, (short) 2022)
        .put(31, new byte[] {7, 4, 11, 5, 40, 1})
        .put(41, (byte) statistic)
        .putInt(44, minutes);
  }

  private SourceFile odim(boolean simulated, String quantity, String start, String end) {
    return TestContainers.odim(
        folder.resolve("odim" + start),
        WHERE,
        simulated,
        "quantity",
        quantity,
        "starttime",
        start,
        "endtime",
        end);
  }

  private TestContainers.Netcdf netcdf() throws IOException {
    return new TestContainers.Netcdf(folder.resolve("a.nc")).onMap();
  }
}
