package io.echocast.io.grib;

import io.echocast.grid.InputException;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One field of a GRIB2 file: its describing sections, and where its bitmap and values are.
 *
 * @param bitmap null if every cell has a value
 */
record GribField(
    int discipline,
    GribSection identification,
    GribSection grid,
    GribSection product,
    GribSection representation,
    @Nullable Span bitmap,
    Span data) {
  /** A range of bytes in the file. */
  record Span(long offset, long length) {}

  private static final int LONGEST_DESCRIPTION = 1 << 16;
  private static final int LONGEST_PADDING = 4096;
  private static final int END = 0x37373737;
  private static final int MISSING = 255;

  /** In code table 1.2, the meaning of the reference time. */
  private static final int OBSERVATION_TIME = 3;

  /** In code table 4.3, the generating process. */
  private static final int OBSERVATION = 8;

  /** Lists the fields of all messages, without reading their values. */
  static List<GribField> scan(ReadContext context) throws IOException {
    List<GribField> fields = new ArrayList<>();
    try (RandomAccessFile file = new RandomAccessFile(context.path().toFile(), "r")) {
      byte[] ahead = new byte[LONGEST_PADDING];
      for (long at = 0; at < file.length(); ) {
        file.seek(at);
        int read = file.read(ahead);
        int found = new String(ahead, 0, read, StandardCharsets.ISO_8859_1).indexOf("GRIB");
        if (found < 0 && at + read == file.length()) {
          break;
        } else if (found < 0) {
          throw new IOException("Something other than a message follows one");
        }
        at = message(file, at + found, fields, context.limits());
      }
    }
    return fields;
  }

  private static long message(
      RandomAccessFile file, long start, List<GribField> fields, ReadLimits limits)
      throws IOException {
    file.seek(start + 6);
    int discipline = file.readUnsignedByte();
    if (file.readUnsignedByte() == 1) {
      throw editionOne();
    }
    long length = file.readLong();
    if (length < 20 || length > file.length() - start) {
      throw ReadContext.truncated();
    }
    long end = start + length - 4;
    GribSection[] sections = new GribSection[6];
    Span lastBitmap = null;
    Span bitmap = null;
    for (long at = start + 16; at < end; ) {
      GribSection head = section(file, at, 6);
      long size = head.unsigned(1, 4);
      int number = head.octet(5);
      if (size < 5 || size > end - at || number < 1 || number > 7) {
        throw new IOException("A section does not fit its message");
      } else if (number == 7) {
        limits.checkFrames(fields.size() + 1L);
        List<GribSection> known = List.of(sections[1], sections[3], sections[4], sections[5]);
        fields.add(
            new GribField(
                discipline,
                known.get(0),
                known.get(1),
                known.get(2),
                known.get(3),
                bitmap,
                new Span(at + 5, size - 5)));
      } else if (number == 6) {
        lastBitmap = head.octet(6) == 0 ? new Span(at + 6, size - 6) : lastBitmap;
        bitmap = head.octet(6) == MISSING ? null : lastBitmap;
        if (head.octet(6) != MISSING && bitmap == null) {
          throw new InputException(
              "It uses a bitmap that it does not hold. Write it with its own.");
        }
      } else if (number != 2) {
        sections[number] = section(file, at, (int) Math.min(size, LONGEST_DESCRIPTION));
      }
      at += size;
    }
    file.seek(end);
    if (file.readInt() != END) {
      throw new IOException("A message lacks its end");
    }
    return end + 4;
  }

  static InputException editionOne() {
    return new InputException(
        "It is GRIB edition 1, a format that is not read. Convert it with ecCodes: grib_set -s edition=2 IN OUT.");
  }

  private static GribSection section(RandomAccessFile file, long at, int length)
      throws IOException {
    byte[] bytes = new byte[length];
    file.seek(at);
    file.readFully(bytes);
    return new GribSection(ByteBuffer.wrap(bytes));
  }

  /** Discipline, category and number, as in "0.2.2". */
  String parameter() {
    return discipline + "." + product.octet(10) + "." + product.octet(11);
  }

  /**
   * Whether this is an ordinary value at a time or over a period, and not a probability, percentile
   * or ensemble statistic.
   */
  boolean isPlain() {
    return List.of(0, 1, 8, 11, 15).contains(template());
  }

  Instant run() {
    return identification.time(13);
  }

  /** The valid time, or the end of the period. */
  Instant time() {
    return hasPeriod() ? product.time(periodAt()) : run().plus(forecastTime());
  }

  /** The length of the period. Some encoders count back from its end, with a negative length. */
  Optional<Duration> period() {
    if (!hasPeriod()) {
      return Optional.empty();
    }
    long length = product.unsigned(periodAt() + 15, 4);
    return Optional.of(
        length == 0 || length == 0xffffffffL
            ? Duration.between(run().plus(forecastTime()), time()).abs()
            : duration(periodAt() + 14, timeCount(periodAt() + 15)).abs());
  }

  /** What was computed over the period, by code table 4.10: 0 is the mean and 1 the sum. */
  OptionalInt statistic() {
    return hasPeriod() ? OptionalInt.of(product.octet(periodAt() + 12)) : OptionalInt.empty();
  }

  /**
   * Whether it starts after the reference time. Observed sums often have the start of their period
   * as their reference time, so a period that starts there is not taken for a forecast.
   */
  boolean isForecast() {
    boolean observed =
        identification.octet(12) == OBSERVATION_TIME || product.octet(12) == OBSERVATION;
    return !observed && time().minus(period().orElse(Duration.ZERO)).isAfter(run());
  }

  /** Its number in an ensemble, or {@link NwpFile#NO_MEMBER}. */
  int member() {
    return template() == 1 || template() == 11 ? product.octet(36) : NwpFile.NO_MEMBER;
  }

  /** The type of a layer's other surface, by code table 4.5. */
  int secondSurface() {
    return product.octet(29);
  }

  /**
   * The level's type in code table 4.5, or 0 for a layer between two levels. A layer between two
   * neighbouring model half levels, as ICON has them, is the model level of the first one's number.
   */
  int surface() {
    int type = product.octet(23);
    boolean modelLayer =
        List.of(105, 118, 119, 150).contains(type)
            && product.octet(29) == type
            && product.scaled(30) == surfaceValue() + 1;
    // ICON's HHL names the sea as the surface that a half level's height is measured from.
    boolean halfLevel = type == 150 && product.octet(29) == 101;
    return product.octet(29) == MISSING || type == 1 || modelLayer || halfLevel ? type : 0;
  }

  double surfaceValue() {
    return product.scaled(24);
  }

  /** The hybrid levels' coefficients, if the message has them: all a, then all b. */
  float[] coefficients() {
    float[] values = new float[(int) product.unsigned(6, 2)];
    for (int i = 0; i < values.length; i++) {
      values[i] = product.ieee(product.length() + 1 - 4 * (values.length - i));
    }
    return values;
  }

  private int template() {
    return (int) product.unsigned(8, 2);
  }

  private boolean hasPeriod() {
    return template() == 8 || template() == 11;
  }

  private Duration forecastTime() {
    return duration(18, timeCount(19));
  }

  /**
   * A count of time units. The standard writes a negative one as sign and magnitude, and some
   * encoders as two's complement. The smaller of the two readings is the plausible one.
   */
  private long timeCount(int at) {
    return Math.max(product.signed(at, 4), product.bytes().getInt(at - 1));
  }

  private int periodAt() {
    return template() == 8 ? 35 : 38;
  }

  private Duration duration(int unitAt, long count) {
    int seconds =
        switch (count == 0 ? 13 : product.octet(unitAt)) {
          case 0 -> 60;
          case 1 -> 3600;
          case 2 -> 86_400;
          case 10 -> 3 * 3600;
          case 11 -> 6 * 3600;
          case 12 -> 12 * 3600;
          case 13 -> 1;
          default ->
              throw new InputException(
                  "Its times are in months or longer. Send weather, not climate.");
        };
    return Duration.ofSeconds(count * seconds);
  }
}
