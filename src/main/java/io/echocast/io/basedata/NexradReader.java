package io.echocast.io.basedata;

import io.echocast.grid.InputException;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.SiteLookup;
import io.echocast.io.format.VolumeFile;
import io.echocast.io.format.VolumeFile.Moment;
import io.echocast.polar.Site;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * NEXRAD Level II archives, with rays as message 1 or message 31, plain or in bzip2 records (NOAA's
 * interface control documents 2620002 and 2620010).
 */
public final class NexradReader {
  public static final InputFormat FORMAT =
      new InputFormat(
          "NEXRAD Level II",
          head -> head.startsWith("AR2V") || head.startsWith("ARCHIVE2"),
          NexradReader::read,
          null,
          NexradReader::soFar);

  private static final int VOLUME_HEADER = 24;

  /** The transport header and the message header. */
  private static final int MESSAGE_HEADER = 28;

  private static final int FIXED_LENGTH = 2432;
  private static final int DIGITAL_RADAR_DATA = 1;
  private static final int GENERIC_RADAR_DATA = 31;

  /** A volume has 134 messages of metadata, and a few of status. */
  private static final int MOST_OTHER_MESSAGES = 1000;

  private static final double BEAM_WIDTH = 0.95;
  private static final Pattern IDENTIFIER = Pattern.compile("(?<![A-Z])[KPTR][A-Z]{3}(?=[_-]?\\d)");

  private final Consumer<Ray> rays;
  private String id = "";
  private double lat = Double.NaN;
  private double lon = Double.NaN;
  private double height = Double.NaN;

  private NexradReader(Consumer<Ray> rays) {
    this.rays = rays;
  }

  private static VolumeFile read(ReadContext context) throws IOException {
    String head = FileHead.text(context.path());
    try (InputStream file = new BufferedInputStream(Files.newInputStream(context.path()));
        RaySpool spool = new RaySpool(context, ByteOrder.BIG_ENDIAN)) {
      file.skipNBytes(VOLUME_HEADER);
      NexradReader reader = new NexradReader(spool);
      boolean ended =
          reader.parse(
              new RecordStream(
                  isCompressed(head) ? new Bzip2Records(file) : file, ByteOrder.BIG_ENDIAN));
      String id =
          Stream.of(head.substring(20, VOLUME_HEADER), reader.id)
              .filter(name -> name.matches("[A-Z][A-Z0-9]{3}"))
              .findFirst()
              .orElseGet(() -> SiteLookup.inName(IDENTIFIER, context));
      return spool.volume("NEXRAD Level II", reader.site(id, context), BEAM_WIDTH, ended);
    }
  }

  private static DeclaredSize soFar(ReadContext context) throws IOException {
    boolean compressed = isCompressed(FileHead.text(context.path()));
    return RecordStream.soFar(
        context.path(),
        ByteOrder.BIG_ENDIAN,
        records -> {
          records.next(VOLUME_HEADER);
          if (compressed) {
            Bzip2Records.skipAll(records);
          } else {
            new NexradReader(ray -> {}).parse(records);
          }
        });
  }

  private static boolean isCompressed(String head) {
    return head.startsWith("BZh", VOLUME_HEADER + Integer.BYTES);
  }

  /** Message 31 has the radar's place, and message 1 does not. */
  private Site site(String name, ReadContext context) throws IOException {
    Site listed = Double.isNaN(lat) ? NexradStations.find(name).orElse(null) : null;
    return listed == null
        ? SiteLookup.find(context, List.of(name), lat, lon, height)
        : SiteLookup.find(context, List.of(name), listed.lat(), listed.lon(), listed.height());
  }

  /** Returns whether the volume's last ray was found. */
  private boolean parse(RecordStream records) throws IOException {
    for (int others = 0; !records.atEnd(); ) {
      ByteBuffer header = records.peek(MESSAGE_HEADER);
      if (header.limit() < MESSAGE_HEADER) {
        throw new EOFException();
      }
      int type = header.get(15) & 0xff;
      ByteBuffer record = records.next(length(header, type));
      boolean last = false;
      if (type == GENERIC_RADAR_DATA) {
        last = parseGeneric(record.slice(MESSAGE_HEADER, record.limit() - MESSAGE_HEADER));
      } else if (type == DIGITAL_RADAR_DATA && DigitalRadarData.isPlausible(record)) {
        last = DigitalRadarData.parse(record, isBlanked(record.getChar(94)) ? ray -> {} : rays);
      } else if (++others > MOST_OTHER_MESSAGES) {
        throw new IOException("Too many messages are no rays");
      }
      if (last) {
        return true;
      }
    }
    return false;
  }

  /** A size counts 16-bit words after the transport header, or is 65535 and followed by bytes. */
  private static int length(ByteBuffer header, int type) {
    int words = header.getChar(12);
    if (words == 0xffff) {
      return 12 + Math.max(header.getInt(24), MESSAGE_HEADER);
    }
    return type == GENERIC_RADAR_DATA ? 12 + 2 * words : FIXED_LENGTH;
  }

  /** The transmitter is off in a blanked ray, so its lack of echo means nothing. */
  private static boolean isBlanked(int status) {
    return (status & 1) == 1;
  }

  private boolean parseGeneric(ByteBuffer message) {
    if (message.get(16) != 0) {
      throw new InputException(
          "Its rays are compressed one by one, which is not read. Send the archive as NOAA publishes it.");
    }
    id = text(message, 0);
    for (int block = 0; block < message.getChar(30); block++) {
      int at = message.getInt(32 + Integer.BYTES * block);
      switch (at == 0 ? "" : text(message, at)) {
        case "RVOL" -> {
          lat = Attributes.widen(message.getFloat(at + 8));
          lon = Attributes.widen(message.getFloat(at + 12));
          height = message.getShort(at + 16) + message.getChar(at + 18);
        }
        case "DREF" -> addMoment(message, at, Moment.REFLECTIVITY);
        case "DVEL" -> addMoment(message, at, Moment.VELOCITY);
        default -> {}
      }
    }
    return message.get(21) == DigitalRadarData.END_OF_VOLUME;
  }

  private void addMoment(ByteBuffer message, int at, Moment moment) {
    Ray.Layout layout =
        new Ray.Layout(
            message.get(22),
            moment,
            message.getShort(at + 10),
            message.getChar(at + 12),
            message.get(at + 19) / Byte.SIZE,
            message.getFloat(at + 20),
            message.getFloat(at + 24),
            2);
    if (!isBlanked(message.get(28))) {
      rays.accept(
          new Ray(
              layout,
              DigitalRadarData.time(message.getChar(8), message.getInt(4)),
              message.getFloat(12),
              message.getFloat(24),
              message.slice(at + 28, message.getChar(at + 8) * layout.bytes())));
    }
  }

  private static String text(ByteBuffer message, int at) {
    return StandardCharsets.ISO_8859_1.decode(message.slice(at, 4)).toString();
  }
}
