package io.echocast.io.grib;

import io.echocast.io.array.CoordinateAxis;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** A section of a GRIB2 message. Positions are octet numbers from 1, as in WMO's templates. */
record GribSection(ByteBuffer bytes) {
  int length() {
    return bytes.limit();
  }

  int octet(int at) {
    return bytes.get(at - 1) & 0xff;
  }

  long unsigned(int at, int octets) {
    long value = 0;
    for (int i = 0; i < octets; i++) {
      value = (value << 8) | octet(at + i);
    }
    return value;
  }

  /** A sign-and-magnitude integer, as GRIB stores them. */
  long signed(int at, int octets) {
    long sign = 1L << (8 * octets - 1);
    long value = unsigned(at, octets);
    return value < sign ? value : sign - value;
  }

  float ieee(int at) {
    return bytes.getFloat(at - 1);
  }

  /** A power of ten in one octet, then a value in four. */
  double scaled(int at) {
    long power = octet(at) == 0xff ? 0 : signed(at, 1);
    return CoordinateAxis.tidy(signed(at + 1, 4) / Math.pow(10, (double) power));
  }

  /** A year in two octets, then month, day, hour, minute and second. */
  Instant time(int at) {
    return LocalDateTime.of(
            (int) unsigned(at, 2),
            octet(at + 2),
            octet(at + 3),
            octet(at + 4),
            octet(at + 5),
            octet(at + 6))
        .toInstant(ZoneOffset.UTC);
  }
}
