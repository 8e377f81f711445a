package io.echocast.io.basedata;

import io.echocast.grid.InputException;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.SiteLookup;
import io.echocast.io.format.TimeParser;
import io.echocast.io.format.VolumeFile;
import io.echocast.polar.Site;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Base data of China's CINRAD SA, SB and CB radars: records of one length, each a {@link
 * DigitalRadarData} message. The file names neither its radar nor its place.
 */
public final class CinradReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "CINRAD SA, SB or CB",
          head -> isRay(ByteBuffer.wrap(head.getBytes(StandardCharsets.ISO_8859_1)), 0),
          CinradReader::read,
          null,
          context ->
              RecordStream.soFar(
                  context.path(), ByteOrder.LITTLE_ENDIAN, in -> parse(in, ray -> {}, text -> {})));

  /** The radar's number, as in Z_RADR_I_Z9577_20190809160100_O_DOR_SA_CAP.bin. */
  private static final Pattern IDENTIFIER =
      Pattern.compile("(?<![A-Za-z0-9])Z[0-9A-Z]\\d{3}(?!\\d)");

  /** The length of a record of SA and SB, of CB, and of SA with gates of 250 m. */
  private static final List<Integer> LENGTHS = List.of(2432, 4132, 3132);

  private static final int MOST_DAMAGED = 50;
  private static final double BEAM_WIDTH = 1;

  private CinradReader() {}

  private static VolumeFile read(ReadContext context) throws IOException {
    Site site =
        SiteLookup.find(
            context,
            List.of(SiteLookup.inName(IDENTIFIER, context)),
            Double.NaN,
            Double.NaN,
            Double.NaN);
    try (RecordStream records = new RecordStream(context.path(), ByteOrder.LITTLE_ENDIAN);
        RaySpool spool = new RaySpool(context, ByteOrder.LITTLE_ENDIAN)) {
      String format = recordLength(records) == LENGTHS.get(1) ? "CINRAD CB" : "CINRAD SA/SB";
      boolean ended = parse(records, spool, context::warn);
      VolumeFile volume = spool.volume(format, site, BEAM_WIDTH, ended);
      compareWithName(volume.time(), context);
      return volume;
    }
  }

  /** Returns whether the volume's last ray was found. */
  private static boolean parse(RecordStream records, Consumer<Ray> rays, Consumer<String> warnings)
      throws IOException {
    int length = recordLength(records);
    for (int damaged = 0; !records.atEnd(); ) {
      ByteBuffer record = records.next(length);
      if (!isRay(record, 0)) {
        if (++damaged > MOST_DAMAGED) {
          throw new IOException("Too many records are no rays");
        }
        warnings.accept("Some rays of a CINRAD file are damaged, and are left out.");
      } else if (DigitalRadarData.parse(record, rays)) {
        if (!records.atEnd()) {
          warnings.accept("What follows the end of a CINRAD volume in its file is ignored.");
        }
        return true;
      }
    }
    return false;
  }

  /** The length after which the second record starts. */
  private static int recordLength(RecordStream records) throws IOException {
    ByteBuffer head = records.peek(Collections.max(LENGTHS) + DigitalRadarData.HEADER);
    for (int length : LENGTHS) {
      if (isRay(head, length) && Math.abs(head.getChar(length + 32) - head.getChar(32)) <= 1) {
        return length;
      }
    }
    throw new InputException(
        "It starts as CINRAD base data, but its records are not those of SA, SB or CB. If it is whole, ask its provider for the standard format or ODIM HDF5.");
  }

  private static boolean isRay(ByteBuffer bytes, int at) {
    if (bytes.limit() < at + DigitalRadarData.HEADER) {
      return false;
    }
    ByteBuffer record = bytes.slice(at, DigitalRadarData.HEADER).order(ByteOrder.LITTLE_ENDIAN);
    return record.getChar(14) == 1 && DigitalRadarData.isPlausible(record);
  }

  /** The format's times are UTC, but a radar whose clock is on Beijing time writes that. */
  private static void compareWithName(Instant time, ReadContext context) {
    TimeParser.inName(context.source().name())
        .map(parsed -> Duration.between(parsed.in(ZoneOffset.UTC), time).abs())
        .filter(difference -> difference.toMinutes() > 30)
        .ifPresent(
            difference ->
                context.warn(
                    "The time in a CINRAD file is %d minutes from that in its name. The file's is used, as UTC."
                        .formatted(difference.toMinutes())));
  }
}
