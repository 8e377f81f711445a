package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Grid;
import io.echocast.grid.LimitException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.io.json.JsonBodyReaderTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;

/** Packed files, crops, and the limits on both. */
class ArchivesAndLimitsTest extends ReaderTest {
  private static final ReadLimits TIGHT =
      new ReadLimits(1 << 20, 100_000, 500, 5, 10_000, 5_000, 3, 8);

  @Test
  void anyNestingOfArchivesIsOpened() throws IOException {
    byte[] tar =
        TestFiles.tar(
            Map.of(
                "b/late.bz2",
                TestFiles.compressed(BZip2CompressorOutputStream::new, frame(12)),
                "README.txt",
                "Hello".getBytes(UTF_8)));
    byte[] zip =
        TestFiles.zip(
            Map.of(
                "early",
                frame(0),
                "more.tgz",
                TestFiles.compressed(GZIPOutputStream::new, tar),
                "__MACOSX/._early",
                new byte[9],
                "z/",
                new byte[0]));
    DecodedInput read =
        InputReader.read(
            List.of(file("upload", zip), file("middle", frame(6))), List.of(), options());
    assertThat(read.frames()).map(frame -> frame.dbz().at(0, 0)).containsExactly(10f, 16f, 22f);
  }

  @Test
  void aNameInAnArchiveNeverBecomesAPath() throws IOException {
    Path into = Files.createDirectories(folder.resolve("a/b"));
    String absolute = folder.resolve("absolute").toString();
    SourceFile tar =
        file("upload", TestFiles.tar(Map.of("../escaped", frame(0), absolute, frame(6))));
    List<SourceFile> plain = InputReader.unpack(List.of(tar), into, options(), warning -> {});
    assertThat(plain).map(SourceFile::name).containsExactly("../escaped", absolute);
    assertThat(plain).allMatch(source -> source.path().getParent().equals(into));
    assertThat(folder.resolve("a/escaped")).doesNotExist();
    assertThat(folder.resolve("absolute")).doesNotExist();
  }

  @Test
  void aFailedUnpackingLeavesNothing() throws IOException {
    Path into = Files.createDirectory(folder.resolve("into"));
    byte[] cut = Arrays.copyOf(TestFiles.compressed(GZIPOutputStream::new, frame(6)), 40);
    SourceFile zip = file("upload", TestFiles.zip(Map.of("a", frame(0), "b.gz", cut)));
    refused(() -> InputReader.unpack(List.of(zip), into, options(), warning -> {}))
        .hasMessageContainingAll("b.gz", "truncated");
    assertThat(into).isEmptyDirectory();
  }

  @Test
  void anUnreadableFrameInAnArchiveIsNotPassedOver() throws IOException {
    SourceFile zip =
        file("upload", TestFiles.zip(Map.of("a", frame(0), "b.nc", "<html>".getBytes(UTF_8))));
    refused(() -> read(zip)).hasMessageContainingAll("b.nc", "format");
  }

  @Test
  void eachLimitNamesItsSetting() throws IOException {
    Map<String, byte[]> six = new HashMap<>();
    for (int k = 0; k < 6; k++) {
      six.put("frame" + k, frame(6 * k));
    }
    pastLimit("archive-entries", TestFiles.zip(six));
    pastLimit("archive-entries", TestFiles.tar(six));
    six.remove("frame5");
    pastLimit("frames", TestFiles.zip(six));
    byte[] large = new byte[100_001];
    pastLimit("unpacked-size", TestFiles.zip(Map.of("a", large)));
    pastLimit("unpacked-size", TestFiles.compressed(GZIPOutputStream::new, large));
    pastLimit("unpacked-size", TestFiles.compressed(BZip2CompressorOutputStream::new, large));
    pastLimit("cells", TestFiles.moc(0, 101, 100, null));
    pastLimit("nowcast-cells", TestFiles.moc(0, 51, 100, null, new int[5100]));
    pastLimit("json-depth", ("{\"radar\": " + "[".repeat(20)).getBytes(UTF_8));
  }

  @Test
  void aBombIsStoppedByItsRatio() throws IOException {
    byte[] member = TestFiles.compressed(GZIPOutputStream::new, new byte[8 << 20]);
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    IntStream.range(0, 100).forEach(i -> members.writeBytes(member));
    SourceFile bomb = file("bomb", members.toByteArray());
    assertThatThrownBy(() -> read(bomb))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("compression-ratio");
  }

  /** Each file is cut short after the point at which it should be refused. */
  @Test
  void aBombBehindAValidHeaderIsStoppedByThatHeader() throws IOException {
    ReadLimits limits =
        new ReadLimits(1 << 30, 1L << 32, 10_000, 5, 100_000_000, 3_000_000, 100, 8);
    ReadOptions options = ReadOptions.of(Map.of(), limits);
    Map<String, SourceFile> bombs =
        Map.of(
            "nowcast-cells", bomb(netcdfHeader(10, 4200, 6200), 3),
            "4200 x 6200", bomb(Arrays.copyOf(TestFiles.moc(0, 4200, 6200, null), 256), 3),
            "unpacked-size", bomb(netcdfHeader(2000, 1000, 1000), 3),
            "size in its header", bomb(netcdfHeader(10, 100, 100), 17));

    bombs.forEach(
        (cause, bomb) ->
            assertThatThrownBy(() -> InputReader.read(List.of(bomb), List.of(), options))
                .isInstanceOf(LimitException.class)
                .hasMessageContaining(cause));
  }

  /** Each file is cut short within 8 MB, so a later refusal would call it truncated. */
  @Test
  void junkBehindAGribTiffOrJsonHeaderIsStoppedEarly() throws IOException {
    byte[] grib = TestFiles.simpleGrib(0, 1, 2, 3, 4, 5, 6);
    ByteBuffer hugeData =
        ByteBuffer.wrap(grib.clone()).putLong(8, 1L << 31).putInt(grib.length - 21, 1 << 30);
    String json = JsonBodyReaderTest.BODY;
    List<Map.Entry<byte[], String>> bombs =
        List.of(
            Map.entry(grib, "\0"),
            Map.entry(Arrays.copyOf(grib, 16), "junk"),
            Map.entry(hugeData.array(), "\0"),
            Map.entry(TestFiles.tiff("", true, false, 1), "\0"),
            Map.entry("II*\0".getBytes(UTF_8), "\0"),
            Map.entry("II*\0".getBytes(UTF_8), "junk"),
            Map.entry("II*\0\10\0\0\0".getBytes(UTF_8), "junk"),
            Map.entry(cutTiff(10 + 4 * 12), "junk"),
            Map.entry(cutTiff(10 + 4 * 12 + 8), "junk"),
            Map.entry(TestVolumes.small().cinrad(2432), "\0"),
            Map.entry(Arrays.copyOf(TestVolumes.small().standard(), 1000), "\0"),
            Map.entry(Arrays.copyOf(TestVolumes.small().nexrad(false), 24), "\0"),
            Map.entry(TestVolumes.small().nexrad(true), "junk"),
            Map.entry(json.getBytes(UTF_8), " "),
            Map.entry("{\"radar\": [".getBytes(UTF_8), "junk"),
            Map.entry("{\"radar\": [".getBytes(UTF_8), " "),
            Map.entry("{\"note\": \"".getBytes(UTF_8), "junk"),
            Map.entry("{\"note\": [".getBytes(UTF_8), "[],"),
            Map.entry("{\"radar\": [{\"values\": [[".getBytes(UTF_8), "0,"));
    for (Map.Entry<byte[], String> bomb : bombs) {
      byte[] junk = bomb.getValue().repeat((8 << 20) / bomb.getValue().length()).getBytes(UTF_8);
      byte[] packed =
          TestFiles.compressed(GZIPOutputStream::new, TestFiles.joined(bomb.getKey(), junk));
      SourceFile cut =
          file("bomb " + bombs.indexOf(bomb), Arrays.copyOf(packed, packed.length - 20));
      assertThatThrownBy(() -> read(cut, "bbox", "8,47,9,48"))
          .isInstanceOf(LimitException.class)
          .hasMessageMatching(".*(accounts for|TIFF directory).*");
    }
  }

  /** The start of a TIFF of 5000 x 7000 bytes in one strip, whose offset is its fifth tag. */
  private static byte[] cutTiff(int length) {
    ByteBuffer tiff = ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
    tiff.put("II*\0".getBytes(UTF_8)).putInt(8).putShort((short) 5);
    for (int[] tag : new int[][] {{256, 5000}, {257, 7000}, {258, 8}, {279, 1000}, {273, 100}}) {
      tiff.putShort((short) tag[0]).putShort((short) 4).putInt(1).putInt(tag[1]);
    }
    return Arrays.copyOf(tiff.array(), length);
  }

  @Test
  void largeSoundFilesPassTheSameChecks() throws IOException {
    String row = "[" + "12.5,".repeat(999) + "0]";
    String json =
        """
        {"grid": {"crs": "EPSG:4326", "x0": 8, "y0": 48, "dx": 0.01, "dy": 0.01},
         "radar": [{"time": "2024-09-25T08:00:00Z", "values": [%s]}]}"""
            .formatted((row + ",").repeat(599) + row);
    assertThat(values(file("a", TestFiles.compressed(GZIPOutputStream::new, json.getBytes(UTF_8)))))
        .hasSize(600_000);
    byte[][] messages = new byte[1200][];
    Arrays.fill(messages, Arrays.copyOf(TestFiles.simpleGrib(0, 1, 2, 3, 4, 5, 6), 4000));
    assertThat(
            values(
                file("a", TestFiles.compressed(GZIPOutputStream::new, TestFiles.joined(messages)))))
        .containsExactly(1, 2, 3, 4, 5, 6);
  }

  /** A gzip file of a header and blocks of 8 MB of zeros, without its last bytes. */
  private SourceFile bomb(byte[] header, int blocks) throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.writeBytes(TestFiles.compressed(GZIPOutputStream::new, header));
    byte[] zeros = TestFiles.compressed(GZIPOutputStream::new, new byte[8 << 20]);
    IntStream.range(0, blocks).forEach(i -> members.writeBytes(zeros));
    byte[] cut = Arrays.copyOf(members.toByteArray(), members.size() - 100);
    return file("bomb-" + Arrays.hashCode(header), cut);
  }

  /** Of a classic NetCDF file with one variable of floats, v(t, y, x). */
  private static byte[] netcdfHeader(int times, int rows, int columns) {
    ByteBuffer header = ByteBuffer.allocate(128).put("CDF\1".getBytes(UTF_8));
    IntStream.of(0, 10, 3, 1, 't' << 24, times, 1, 'y' << 24, rows, 1, 'x' << 24, columns, 0, 0)
        .forEach(header::putInt);
    IntStream.of(11, 1, 1, 'v' << 24, 3, 0, 1, 2, 0, 0, 5, 0, 128).forEach(header::putInt);
    return header.array();
  }

  @Test
  void aGridTooLargeToForecastIsRefusedBeforeTheNextFileIsOpened() throws IOException {
    List<SourceFile> files =
        List.of(
            file("large", TestFiles.moc(0, 51, 100, null, new int[5100])),
            file("empty", new byte[0]));
    assertThatThrownBy(() -> InputReader.read(files, List.of(), ReadOptions.of(Map.of(), TIGHT)))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("bbox");
  }

  @Test
  void aBboxKeepsAMarginThatEchoCanCross() throws IOException {
    int[] cells = IntStream.range(0, 600 * 800).map(i -> (i / 800 + 3 * (i % 800)) % 700).toArray();
    SourceFile mosaic =
        file("mosaic", TestFiles.moc(0, 600, 800, DeflaterOutputStream::new, cells));
    DecodedInput crop = read(mosaic, "bbox", "120,37,120.1,37.1", "stepSeconds", "120");
    // Twenty steps of two minutes at 40 m/s are 96 km: 0.86 degrees north, or 1.08 east.
    Grid grid = crop.grid();
    assertThat(grid.y0()).isBetween(37.96, 38.7);
    assertThat(grid.y(grid.rows() - 1)).isBetween(35.7, 36.14);
    assertThat(grid.x0()).isBetween(118.2, 118.92);
    assertThat(grid.x(grid.columns() - 1)).isBetween(121.18, 121.6);
    Grid.Cell cell = grid.locate(new LonLat(120.055, 37.055));
    assertThat(latest(crop).dbz().at((int) Math.round(cell.row()), (int) Math.round(cell.column())))
        .isCloseTo(cells[294 * 800 + 405] / 10f, within(1e-4f));
    ReadLimits small = new ReadLimits(1 << 20, 1 << 20, 500, 5, 1 << 20, 50_000, 3, 8);
    ReadOptions tight =
        ReadOptions.of(Map.of("bbox", "120,37,120.1,37.1", "stepSeconds", "120"), small);
    DecodedInput narrowed = InputReader.read(List.of(mosaic), List.of(), tight);
    assertThat(narrowed.grid().cells()).isLessThanOrEqualTo(50_000);
    assertThat(narrowed.warnings()).anyMatch(warning -> warning.contains("narrowed"));
    refused(() -> read(mosaic, "bbox", "-60.1,37,-59.9,38")).hasMessageContaining("outside");
    assertThat(read(mosaic, "bbox", "-180,-90,180,90").grid().cells()).isEqualTo(cells.length);
  }

  private void pastLimit(String setting, byte[] content) throws IOException {
    List<SourceFile> files = List.of(file("upload", content));
    assertThatThrownBy(() -> InputReader.read(files, List.of(), ReadOptions.of(Map.of(), TIGHT)))
        .isInstanceOf(LimitException.class)
        .hasMessageContainingAll("limit of", "echocast.limits." + setting);
  }

  private static byte[] frame(int minute) throws IOException {
    return TestFiles.moc(minute, 1, 2, null, 100 + 10 * minute, 0);
  }
}
