package io.echocast.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Requires;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.SourceFile;
import io.echocast.io.format.TimeParser;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each radar format's codes, scale, place and time, against values worked out by hand. */
class RadarFormatsTest extends ReaderTest {
  private static final int[] MOC_CELLS = {-32768, -1280, 0, 205, 450, 755};

  static Stream<Named<TestFiles.Compressor>> bodies() {
    return Stream.of(
        Named.of("plain", null),
        Named.of("bzip2", BZip2CompressorOutputStream::new),
        Named.of("gzip", GZIPOutputStream::new),
        Named.of("zlib", DeflaterOutputStream::new));
  }

  @ParameterizedTest
  @MethodSource("bodies")
  void mocIsInBeijingTimeAndPlacedByItsEdges(TestFiles.Compressor body) throws IOException {
    DecodedInput read = read(file("mosaic", TestFiles.moc(6, 2, 3, body, MOC_CELLS)));
    assertThat(latest(read).dbz().values()).isEqualTo(new float[] {NAN, 0, 0, 20.5f, 45, 70});
    assertThat(latest(read).time()).hasToString("2024-09-25T08:06:00Z");
    assertThat(read.grid())
        .isEqualTo(new Grid(Projection.LAT_LON, 116.005, 39.995, 0.01, 0.01, 2, 3));
    assertThat(read.warnings()).anyMatch(warning -> warning.contains("mocNoCoverage"));
  }

  @Test
  void mocsCodesForNoCoverageCanBeSet() throws IOException {
    SourceFile moc = file("mosaic", TestFiles.moc(6, 2, 3, null, MOC_CELLS));
    assertThat(values(moc, "mocNoCoverage", "-1280"))
        .isEqualTo(new float[] {0, NAN, 0, 20.5f, 45, 70});
  }

  @Test
  void swanGivesItsColumnMaximumAndNeverGuessesAZoneSilently() throws IOException {
    SourceFile swan =
        file("mosaic", TestFiles.swan(0, 106, 66, 0, 146, 127, 0, 86, 0, 116, 156, 0));
    DecodedInput read = read(swan);
    assertThat(latest(read).dbz().values()).containsExactly(0, 20, 0, 25, 45, 30.5f);
    assertThat(read.grid()).isEqualTo(new Grid(Projection.LAT_LON, 116, 40, 0.01, 0.01, 2, 3));
    assertThat(latest(read).time()).hasToString("2024-09-25T16:06:00Z");
    assertThat(read.warnings()).anyMatch(warning -> warning.contains("timezone"));
    DecodedInput local = read(swan, "timezone", "Asia/Shanghai");
    assertThat(latest(local).time()).hasToString("2024-09-25T08:06:00Z");
    assertThat(local.warnings()).noneMatch(warning -> warning.contains("timezone"));
  }

  @Test
  void swanMayFollowItsManual() throws IOException {
    ByteBuffer swan =
        ByteBuffer.wrap(TestFiles.swan(146, 0, 0, 0, 0, 0))
            .put(50, "swan".getBytes(UTF_8))
            .put(852, (byte) 1);
    assertThat(values(file("mosaic", swan.array()))).containsExactly(40, 0, 0, 0, 0, 0);
  }

  @Test
  void aKnownFormatThatIsNotReadIsRefusedByName() throws IOException {
    Map<String, String> heads =
        Map.of(
            "Nimrod", "\0\0\2\0" + "\0".repeat(512) + "\0\0\2\0",
            "IRIS", "\33\0\10\0" + "\0".repeat(8) + "\32\0",
            "Rainbow", "<volume version=\"5.34.16\" datetime=\"2024-09-25T08:00:00\" type=\"vol\">",
            "PGM", "P5\n# obstime 202409250800\n760 1226\n255\n",
            "GIF", "GIF89a",
            "CINRAD PUP", "RSTM\1\0\0\0\2\0\0\0",
            "Level III", "\0\23" + "\1".repeat(16) + "\u00ff\u00ff" + "\1".repeat(10) + "\0\23",
            "edition 1", "GRIB\0\0\40\1",
            "JMA's run-length", new String(TestFiles.runLengthGrib(), ISO_8859_1));
    for (String name : heads.keySet()) {
      SourceFile file = file("a", heads.get(name).getBytes(ISO_8859_1));
      for (InputFiles sent :
          List.of(InputFiles.of(List.of(file), List.of()), InputFiles.ofBody(file))) {
        refused(() -> InputReader.read(sent, options()))
            .hasMessageContainingAll(name, "not read")
            .hasMessageNotContaining("download");
      }
    }
  }

  @Test
  void aLargeHdf5FileIsNotLeftMapped() throws Exception {
    Path maps = Path.of("/proc/self/maps");
    Requires.that(Files.exists(maps), "needs Linux's list of a process's mappings");
    SourceFile odim = TestContainers.odim(folder.resolve("large.h5"), "COMP");
    try (RandomAccessFile padded = new RandomAccessFile(odim.path().toFile(), "rw")) {
      padded.setLength(17 << 20);
    }
    try (RadarIndex index = InputReader.index(odim, options())) {
      assertThat(Files.readString(maps)).doesNotContain("large.h5");
      assertThat(index.read(index.times().get(0)).dbz().at(0, 2)).isEqualTo(20);
    }
  }

  @Test
  void mrmsKeepsNoCoverageAndNoEchoApart() throws IOException {
    DecodedInput read = read(file("mrms", TestFiles.mrms(-999, -99, -5, 12.5, 40, 67.5)));
    assertThat(latest(read).dbz().values()).isEqualTo(new float[] {NAN, 0, 0, 12.5f, 40, 67.5f});
    assertThat(latest(read).time()).hasToString("2022-07-04T11:00:40Z");
    assertThat(read.grid()).isEqualTo(new Grid(Projection.LAT_LON, -100, 40, 0.01, 0.01, 2, 3));
  }

  @ParameterizedTest
  @CsvSource({
    "0x00, 123456",
    "0x80, 321654",
    "0x40, 456123",
    "0xc0, 654321",
    "0x20, 142536",
    "0x60, 415263",
    "0x10, 123654"
  })
  void gribsScanningOrderChangesNothing(int scan, String stored) throws IOException {
    SourceFile grib =
        file(
            "grib", TestFiles.simpleGrib(scan, stored.chars().map(digit -> digit - '0').toArray()));
    assertThat(values(grib)).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(read(grib).grid().x0()).isEqualTo(-100);
  }

  @Test
  void gribsComplexPackingMarksMissingValues() throws IOException {
    assertThat(values(file("grib", TestFiles.complexGrib())))
        .isEqualTo(new float[] {10, 10, 10, 20.1f, NAN, 20.2f});
  }

  @Test
  void odimPrefersCorrectedReflectivityAndInheritsItsScale() {
    SourceFile odim = TestContainers.odim(folder.resolve("odim"), "COMP");
    assertThat(values(odim)).isEqualTo(new float[] {NAN, 0, 20, 30, 40, 70});
    assertThat(values(odim, "variable", "TH")).isEqualTo(new float[] {NAN, 0, 30, 40, 50, 70});
    assertThat(read(odim).grid().y0()).isEqualTo(39.995);
    assertThat(latest(read(odim)).time()).hasToString("2024-09-25T08:06:00Z");
    refused(() -> read(odim, "variable", "VRAD")).hasMessageContainingAll("TH", "DBZH");
    refused(() -> read(TestContainers.odim(folder.resolve("volume"), "XSEC")))
        .hasMessageContaining("ODIM XSEC");
  }

  @Test
  void knmisAccumulationBecomesReflectivityByTheZrLaw() {
    SourceFile knmi = TestContainers.knmi(folder.resolve("knmi"));
    // 1.04 mm in 5 minutes is 12.48 mm/h: 10 log(200) + 16 log(12.48) = 40.55 dBZ.
    assertThat(values(knmi)[0]).isNaN();
    assertThat(values(knmi)[1]).isZero();
    assertThat(values(knmi)[2]).isCloseTo(40.55f, within(0.01f));
    assertThat(values(knmi, "zr", "300,1.4")[2]).isCloseTo(40.12f, within(0.01f));
    // KNMI gives the grid's north-west corner as 55.974 N, 0 E.
    LonLat corner = read(knmi).grid().lonLat(-0.5, -0.5);
    assertThat(corner.lat()).isCloseTo(55.974, within(0.001));
    assertThat(corner.lon()).isCloseTo(0, within(0.001));
  }

  @Test
  void twoCandidatesAreNamedWithTheParameterThatChooses() throws Exception {
    SourceFile two =
        netcdf("a_202409250806.nc")
            .with("raw", "lat lon", plane(30), "units", "dBZ")
            .with("clean", "lat lon", plane(20), "units", "dBZ")
            .write();
    refused(() -> read(two))
        .hasMessageContainingAll("a_202409250806.nc", "raw", "clean", "variable");
    assertThat(values(two, "variable", "clean")).containsOnly(20);
  }

  @Test
  void aFileWithNoTimeNamesTheParameterThatGivesOne() throws Exception {
    SourceFile timeless = netcdf("a.nc").with("dbz", "lat lon", plane(30)).write();
    refused(() -> read(timeless)).hasMessageContainingAll("a.nc", "time=");
    assertThat(latest(read(timeless, "time", "2024-09-25T16:06 08:00")).time())
        .hasToString("2024-09-25T08:06:00Z");
  }

  @Test
  void aFeedTakesATimeFromANameToo() throws Exception {
    SourceFile named = netcdf("a_202409250806Z.nc").with("dbz", "lat lon", plane(30)).write();
    try (DataDelivery delivery = DataDelivery.of(List.of(named), List.of(), options())) {
      assertThat(delivery.radar().orElseThrow().times())
          .containsExactly(Instant.parse("2024-09-25T08:06:00Z"));
    }
  }

  @Test
  void anEnsembleIsNotTakenForHeights() throws Exception {
    SourceFile members =
        netcdf("a.nc")
            .with("time", "time", new double[] {0}, "units", "hours since 2024-09-25")
            .with("dbz", "time member lat lon", TestContainers.levels(2, 3, 10, 20))
            .write();
    refused(() -> read(members)).hasMessageContaining("'member'");
  }

  @Test
  void filesOfOneTimeAtSeveralHeightsGiveTheirMaximum() throws Exception {
    List<SourceFile> heights = new ArrayList<>();
    for (int km : new int[] {3, 1}) {
      heights.add(
          netcdf(km + "km_202409250806.nc")
              .with("height", "height", new int[] {km})
              .with("dbz", "height lat lon", new float[][][] {plane(10 * km)})
              .write());
    }
    assertThat(latest(InputReader.read(heights, List.of(), options())).dbz().values())
        .containsOnly(30);
  }

  @Test
  void noEchoStoredAsMissingIsPointedOut() throws Exception {
    SourceFile sparse =
        netcdf("a_202409250806Z.nc")
            .with("dbz", "lat lon", new float[][] {{-9, -9, -9}, {-9, 30, -9}}, "_FillValue", -9f)
            .write();
    assertThat(read(sparse).warnings()).anyMatch(warning -> warning.contains("missing=no-echo"));
    assertThat(values(sparse, "missing", "no-echo")).containsExactly(0, 0, 0, 0, 30, 0);
  }

  @Test
  void rawCountsAreNotClippedIntoAStorm() throws IOException {
    int[] counts = IntStream.range(0, 400).map(i -> 1000 + i).toArray();
    SourceFile moc = file("counts", TestFiles.moc(0, 20, 20, null, counts));
    refused(() -> read(moc)).hasMessageContaining("raw counts");
  }

  @ParameterizedTest
  @CsvSource({
    "'minutes since 2020-06-25 10:36:00 +08:00', 6, '', 2020-06-25T02:42:00Z",
    "'minutes since 2020-06-25 10:36:00 +08:00', 6, Europe/Paris, 2020-06-25T02:42:00Z",
    "'hours since 2020-6-5 1:0:0.0 -6', 1.5, '', 2020-06-05T08:30:00Z",
    "'days since 2020-06-25T00:00:00Z', 0.104166666, '', 2020-06-25T02:30:00Z",
    "'minutes since 2020-06-25 10:36', 6, Asia/Shanghai, 2020-06-25T02:42:00Z",
    "'seconds since 1970-01-01', 1593052560, Asia/Shanghai, 2020-06-25T02:36:00Z",
    "'hours since 1-1-1 00:00:0.0', 17067072, '', 1948-01-01T00:00:00Z",
    "'', 202006250236, '', 2020-06-25T02:36:00Z"
  })
  void cfTimes(String units, double count, String zone, String expected) throws Exception {
    SourceFile file =
        netcdf("a.nc")
            .with("time", "time", new double[] {count}, "units", units + " ")
            .with("dbz", "time lat lon", new float[][][] {plane(30)})
            .write();
    assertThat(latest(read(file, "timezone", zone)).time()).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "Z_RADA_C_BABJ_20240925080617_P_DOR_ACHN_CREF_20240925_080000.bin, 2024-09-25T00:00:00Z",
    "radar.2024-09-25T08-06.nc, 2024-09-25T00:06:00Z",
    "20240925/0806.tif, 2024-09-25T00:06:00Z",
    "MRMS_00.50_20220704-110040.grib2, 2022-07-04T03:00:40Z",
    "radar_20240925T0806Z.nc, 2024-09-25T08:06:00Z",
    "radar_202409250806_UTC.nc, 2024-09-25T08:06:00Z",
    "radar_20240925.nc, ",
    "id_202413450806.nc, "
  })
  void timesInNamesFromBeijing(String name, Instant expected) {
    assertThat(TimeParser.inName(name).map(parsed -> parsed.in(ZoneOffset.ofHours(8))))
        .isEqualTo(Optional.ofNullable(expected));
  }

  private TestContainers.Netcdf netcdf(String name) throws IOException {
    return new TestContainers.Netcdf(folder.resolve(name)).onMap();
  }

  private static float[][] plane(float value) {
    return TestContainers.levels(2, 3, value)[0][0];
  }
}
