package io.echocast.io.grib;

import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Follows the sections of a GRIB2 file that is still being unpacked, for as long as they are sound.
 */
final class GribSize {
  /** More than any section needs, apart from what the bitmap and the values take for each point. */
  private static final int SECTION_OVERHEAD = 1 << 20;

  private static final int LONGEST_PADDING = 4096;

  private final RandomAccessFile file;
  private final ReadLimits limits;
  private long position;
  private long rows;
  private long columns;

  private GribSize(RandomAccessFile file, ReadLimits limits) {
    this.file = file;
    this.limits = limits;
  }

  /** The size is where the last sound section ends, and the grid is that of the first message. */
  static DeclaredSize soFar(ReadContext context) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(context.path().toFile(), "r")) {
      GribSize size = new GribSize(file, context.limits());
      for (int messages = 1; size.passMessage(); messages++) {
        context.limits().checkFrames(messages);
      }
      return DeclaredSize.soFar(size.position, size.rows, size.columns);
    }
  }

  /** Moves past the sound sections of the next message, and returns whether it reached its end. */
  private boolean passMessage() throws IOException {
    int padding =
        new String(next(LONGEST_PADDING).bytes().array(), StandardCharsets.ISO_8859_1)
            .indexOf("GRIB");
    position += Math.max(0, padding);
    GribSection indicator = next(16);
    if (padding >= 0 && indicator.octet(8) == 1) {
      throw GribField.editionOne();
    }
    if (padding < 0 || indicator.octet(8) != 2) {
      return false;
    }
    long end = position + indicator.unsigned(9, 8) - 4;
    position += 16;
    long points = 0;
    for (int previous = 0; position < end; ) {
      GribSection section = next(38);
      long length = section.unsigned(1, 4);
      int number = section.octet(5);
      boolean inOrder = number <= 7 && (number > previous || (previous == 7 && number >= 2));
      if (!inOrder
          || length < 5
          || length > SECTION_OVERHEAD + (number >= 6 ? Double.BYTES * points : 0)) {
        return false;
      }
      if (number == 3) {
        points = Math.min(section.unsigned(7, 4), limits.cells());
        if (rows == 0
            && section.unsigned(35, 4) * section.unsigned(31, 4) == section.unsigned(7, 4)) {
          rows = section.unsigned(35, 4);
          columns = section.unsigned(31, 4);
        }
      }
      previous = number;
      position += length;
    }
    position += 4;
    return position == end + 4;
  }

  /** The bytes at the current position, with zeros for any that are not there yet. */
  private GribSection next(int length) throws IOException {
    byte[] bytes = new byte[length];
    file.seek(position);
    file.read(bytes);
    return new GribSection(ByteBuffer.wrap(bytes));
  }
}
