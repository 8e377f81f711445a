package io.echocast.io.basedata;

import io.echocast.io.format.VolumeFile.Moment;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * The WSR-88D's message 1, "digital radar data": one ray with its reflectivity and velocity. NEXRAD
 * used it until 2008. CINRAD SA, SB and CB files are a series of them, little-endian. Offsets count
 * from the start of the record, with its 28 bytes of transport and message header.
 */
final class DigitalRadarData {
  /** The bytes before a ray's gates. */
  static final int HEADER = 128;

  /** The ray's status at the end of a volume. */
  static final int END_OF_VOLUME = 4;

  private static final int MESSAGE_START = 28;
  private static final double DEGREES = 180.0 / 32768;
  private static final int MILLISECONDS_A_DAY = 86_400_000;

  private DigitalRadarData() {}

  /** Whether the header at the buffer's start can be that of a ray. */
  static boolean isPlausible(ByteBuffer record) {
    return record.limit() >= HEADER
        && Integer.compareUnsigned(record.getInt(28), MILLISECONDS_A_DAY + 1000) < 0
        && record.getChar(32) > 0
        && record.getChar(40) <= 5
        && record.getChar(44) >= 1
        && record.getChar(44) <= 100
        && record.getChar(54) + record.getChar(56) > 0
        && record.getChar(54) <= 2000
        && record.getChar(56) <= 4000;
  }

  /** Passes on a record's rays, and returns whether it ends the volume. */
  static boolean parse(ByteBuffer record, Consumer<Ray> rays) {
    int sweep = record.getChar(44);
    // Velocity is in steps of 0.5 m/s, or of 1 m/s where this code is 4.
    double perUnit = record.getChar(70) == 4 ? 1 : 2;
    Ray.Layout reflectivity =
        new Ray.Layout(
            sweep, Moment.REFLECTIVITY, record.getShort(46), record.getChar(50), 1, 2, 66, 2);
    Ray.Layout velocity =
        new Ray.Layout(
            sweep, Moment.VELOCITY, record.getShort(48), record.getChar(52), 1, perUnit, 129, 2);
    add(record, reflectivity, record.getChar(64), record.getChar(54), rays);
    add(record, velocity, record.getChar(66), record.getChar(56), rays);
    return record.getChar(40) == END_OF_VOLUME;
  }

  private static void add(
      ByteBuffer record, Ray.Layout layout, int pointer, int gates, Consumer<Ray> rays) {
    if (gates > 0 && pointer >= HEADER - MESSAGE_START) {
      rays.accept(
          new Ray(
              layout,
              time(record.getChar(32), record.getInt(28)),
              record.getChar(36) * DEGREES,
              record.getShort(42) * DEGREES,
              record.slice(MESSAGE_START + pointer, gates)));
    }
  }

  /** Day 1 is 1970-01-01. */
  static Instant time(int day, int milliseconds) {
    return Instant.ofEpochMilli((day - 1L) * MILLISECONDS_A_DAY + milliseconds);
  }
}
