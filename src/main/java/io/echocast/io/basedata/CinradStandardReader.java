package io.echocast.io.basedata;

import io.echocast.grid.InputException;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.SiteLookup;
import io.echocast.io.format.VolumeFile;
import io.echocast.io.format.VolumeFile.Moment;
import io.echocast.polar.Site;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Base data in the China Meteorological Administration's standard format, which starts with RSTM.
 * It follows the layout that the open reader PyCINRAD uses, and has not been checked on a real
 * file.
 */
public final class CinradStandardReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "CINRAD standard format",
          head -> head.startsWith("RSTM") && head.startsWith("\1\0\0\0", 8),
          CinradStandardReader::read,
          null,
          context ->
              RecordStream.soFar(
                  context.path(),
                  ByteOrder.LITTLE_ENDIAN,
                  records -> new CinradStandardReader(records).parse(ray -> {})));

  /** The generic header, the site's and the task's. */
  private static final int HEADER = 32 + 128 + 256;

  private static final int CUT = 256;
  private static final int RAY_HEADER = 64;
  private static final int MOMENT_HEADER = 32;
  private static final int MOST_CUTS = 256;
  private static final int MOST_MOMENTS = 64;

  /**
   * The task's scan types: volume, PPI, sector, and sector volume. The others are RHIs or manual.
   */
  private static final Set<Integer> AROUND_THE_HORIZON = Set.of(0, 1, 3, 4);

  private static final Map<Integer, Moment> MOMENTS =
      Map.of(1, Moment.TOTAL_REFLECTIVITY, 2, Moment.REFLECTIVITY, 3, Moment.VELOCITY);

  /** Codes 1 to 4 are a folded range, not scanned, unknown, and reserved. */
  private static final int FIRST_VALUE = 5;

  private final RecordStream records;
  private final ByteBuffer header;
  private final ByteBuffer cuts;

  private CinradStandardReader(RecordStream records) throws IOException {
    this.records = records;
    header = records.next(HEADER);
    int count = header.getInt(336);
    if (count < 1 || count > MOST_CUTS) {
      throw new IOException(count + " cuts");
    }
    cuts = records.next(count * CUT);
  }

  private static VolumeFile read(ReadContext context) throws IOException {
    try (RecordStream records = new RecordStream(context.path(), ByteOrder.LITTLE_ENDIAN);
        RaySpool spool = new RaySpool(context, ByteOrder.LITTLE_ENDIAN)) {
      CinradStandardReader reader = new CinradStandardReader(records);
      ByteBuffer header = reader.header;
      if (!AROUND_THE_HORIZON.contains(header.getInt(324))) {
        throw new InputException("It is an RHI or a manual scan. Send a volume or PPI scan.");
      }
      String code = StandardCharsets.US_ASCII.decode(header.slice(32, 8)).toString();
      Site site =
          SiteLookup.find(
              context,
              List.of(code.replaceFirst("(?s)\0.*", "")),
              Attributes.widen(header.getFloat(72)),
              Attributes.widen(header.getFloat(76)),
              header.getInt(80));
      context.warn(
          "The reader of CINRAD's standard format has not been checked on a real file. Compare a first mosaic with the radar's own picture.");
      boolean ended = reader.parse(spool);
      return spool.volume("CINRAD standard format", site, header.getFloat(96), ended);
    }
  }

  /** Returns whether the volume's last ray was found. */
  private boolean parse(Consumer<Ray> rays) throws IOException {
    while (!records.atEnd()) {
      ByteBuffer ray = records.next(RAY_HEADER);
      int state = ray.getInt(0);
      int cut = ray.getInt(16) - 1;
      int moments = ray.getInt(40);
      if (cut < 0 || cut >= cuts.limit() / CUT || moments < 0 || moments > MOST_MOMENTS) {
        throw new IOException("A ray of no cut");
      }
      if (ray.get(50) == 1) {
        throw new InputException(
            "Its rays are compressed with LZO, which is not read. Ask its provider for uncompressed ones.");
      }
      for (int m = 0; m < moments; m++) {
        parseMoment(ray, cut, rays);
      }
      // A task of one cut may end with the end of that cut.
      if (state == DigitalRadarData.END_OF_VOLUME || (state == 2 && cuts.limit() == CUT)) {
        return true;
      }
    }
    return false;
  }

  private void parseMoment(ByteBuffer ray, int cut, Consumer<Ray> rays) throws IOException {
    ByteBuffer block = records.next(MOMENT_HEADER);
    ByteBuffer codes = records.next(block.getInt(16));
    Moment moment = MOMENTS.get(block.getInt(0));
    boolean blanked = ray.getInt(4) == 1;
    if (moment == null || blanked) {
      return;
    }
    double length = cuts.getInt(cut * CUT + (moment == Moment.VELOCITY ? 48 : 44));
    rays.accept(
        new Ray(
            new Ray.Layout(
                cut,
                moment,
                cuts.getInt(cut * CUT + 60) + length / 2,
                length,
                block.getShort(12),
                block.getInt(4),
                block.getInt(8),
                FIRST_VALUE),
            Instant.ofEpochSecond(Integer.toUnsignedLong(ray.getInt(28))),
            ray.getFloat(20),
            ray.getFloat(24),
            codes));
  }
}
