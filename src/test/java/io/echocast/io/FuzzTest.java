package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.io.json.JsonBodyReaderTest;
import io.echocast.io.write.GeoTiffWriter;
import io.echocast.io.write.NetcdfWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import tools.jackson.databind.JsonNode;

/**
 * Seeded mutations of a file of every kind. Each must be read or refused: no other exception, no
 * hang, and no running out of memory. {@code -Dfuzz.rounds} runs it for longer.
 */
@Timeout(value = 600, threadMode = ThreadMode.SEPARATE_THREAD)
class FuzzTest extends ReaderTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 100);
  private static final int[] EXTREMES = {
    0, -1, 1, Integer.MAX_VALUE, Integer.MIN_VALUE, 1 << 16, 1 << 28
  };

  @Test
  void filesOfEveryReader() throws Exception {
    ByteArrayOutputStream netcdf = new ByteArrayOutputStream();
    NetcdfWriter.write(RoundTripTest.gridded(5), netcdf);
    ByteArrayOutputStream tiff = new ByteArrayOutputStream();
    GeoTiffWriter.write(RoundTripTest.gridded(6), tiff);
    byte[] moc = TestFiles.moc(0, 2, 3, null, 1, 2, 3, 4, 5, 6);
    List<byte[]> radar =
        List.of(
            netcdf.toByteArray(),
            tiff.toByteArray(),
            moc,
            TestFiles.moc(0, 2, 3, BZip2CompressorOutputStream::new, 1, 2, 3, 4, 5, 6),
            TestFiles.swan(1, 2, 3, 4, 5, 6),
            TestFiles.mrms(1, 2, 3, 4, 5, 6),
            TestFiles.simpleGrib(0, 1, 2, 3, 4, 5, 6),
            TestFiles.complexGrib(),
            JsonBodyReaderTest.BODY.getBytes(UTF_8),
            TestFiles.zip(Map.of("a", moc)),
            TestFiles.tar(Map.of("a", moc)),
            TestFiles.compressed(out -> new XZOutputStream(out, new LZMA2Options(0)), moc),
            TestFiles.radolan(RadolanTest.RX, 810_000, 1, 155),
            TestFiles.compressed(GZIPOutputStream::new, moc),
            TestFiles.compressed(BZip2CompressorOutputStream::new, moc));
    for (int kind = 0; kind < radar.size(); kind++) {
      fuzz(file("kind " + kind, radar.get(kind)), false, options("forecasts", "keep"), ROUNDS);
    }
    fuzz(TestContainers.odim(folder.resolve("odim"), "COMP"), false, options(), ROUNDS);
    fuzz(TestContainers.knmi(folder.resolve("knmi")), false, options(), ROUNDS);
    fuzz(TestContainers.wrf(folder.resolve("wrfout")), true, options(), ROUNDS);
  }

  @Test
  void volumes() throws Exception {
    TestVolumes volume = TestVolumes.small();
    ReadOptions options = options("sites", "Z9999:50,5,100", "cellSize", "5000");
    for (SourceFile file :
        List.of(
            file("Z9999.bin", volume.cinrad(2432)),
            file("standard", volume.standard()),
            file("nexrad", volume.nexrad(false)),
            file("nexrad in bzip2", volume.nexrad(true)),
            volume.odim(folder.resolve("pvol")),
            volume.cfRadial(folder.resolve("cfradial"), true))) {
      fuzz(file, false, options, ROUNDS / 4);
    }
  }

  @Test
  void filesOfOtherTools() throws Exception {
    for (JsonNode item : OtherTools.manifest().get("cases")) {
      if (!item.get("refusal").isNull()) {
        continue;
      }
      boolean nwp = !item.get("nwp").isNull();
      SourceFile file = OtherTools.files(item, nwp).get(0);
      SourceFile named =
          new SourceFile(item.get("name").asString() + " " + file.name(), file.path());
      fuzz(named, nwp, OtherTools.options(item).with("stepSeconds", "360"), ROUNDS / 20);
    }
  }

  private void fuzz(SourceFile sound, boolean nwp, ReadOptions options, int rounds)
      throws IOException {
    decode(sound, nwp, options);
    byte[] original = Files.readAllBytes(sound.path());
    Random random = new Random(sound.name().hashCode());
    SourceFile damaged = new SourceFile(sound.name(), folder.resolve("damaged"));
    for (int round = 0; round < rounds; round++) {
      Files.write(damaged.path(), mutated(original, random));
      Throwable failure = catchThrowable(() -> decode(damaged, nwp, options));
      if (failure != null) {
        assertThat(failure)
            .as("%s, round %d", sound.name(), round)
            .isInstanceOf(InputException.class)
            .hasMessageNotContaining("more memory");
      }
    }
  }

  private static void decode(SourceFile file, boolean nwp, ReadOptions options) {
    List<SourceFile> files = List.of(file);
    if (nwp) {
      try (NwpIndex index = InputReader.indexNwp(files, options)) {
        index.times().forEach(index::read);
      }
    } else {
      InputReader.read(files, List.of(), options);
    }
    inspect(file, nwp, options, new LonLat(116.2, 38.6));
  }

  private static byte[] mutated(byte[] original, Random random) {
    if (random.nextInt(10) == 0) {
      return Arrays.copyOf(original, random.nextInt(original.length));
    }
    ByteBuffer bytes = ByteBuffer.wrap(original.clone());
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      // Most of what steers a reader is near the start.
      int at = random.nextInt(Math.min(original.length - 4, 256 << 2 * random.nextInt(5)));
      bytes.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      switch (random.nextInt(3)) {
        case 0 -> bytes.put(at, (byte) random.nextInt());
        case 1 -> bytes.put(at, (byte) (bytes.get(at) ^ 1 << random.nextInt(8)));
        default -> bytes.putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
      }
    }
    return bytes.array();
  }
}
