package io.echocast.io.basedata;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * The messages in the records of a Level II archive. Each record is a bzip2 stream of about 120
 * rays, after its length, which may be negative.
 */
final class Bzip2Records extends InputStream {
  private static final int MOST_RECORDS = 1000;
  private static final int LONGEST_RECORD = 8 << 20;
  private static final int STEP = 1 << 16;

  private final DataInputStream file;
  private InputStream record = InputStream.nullInputStream();
  private int count;

  /** {@code file} is at the first record's length, and is closed by the caller. */
  Bzip2Records(InputStream file) {
    this.file = new DataInputStream(file);
  }

  /** Moves past the records without unpacking them, for as long as they look sound. */
  static void skipAll(RecordStream records) throws IOException {
    for (int count = 1; !records.atEnd(); count++) {
      int length = checked(records.next(Integer.BYTES).getInt(), count);
      if (!records.peek(3).equals(StandardCharsets.US_ASCII.encode("BZh"))) {
        return;
      }
      for (int left = length; left > 0; left -= STEP) {
        records.next(Math.min(left, STEP));
      }
    }
  }

  private static int checked(int stored, int count) throws IOException {
    if (stored < -LONGEST_RECORD || stored > LONGEST_RECORD || count > MOST_RECORDS) {
      throw new IOException("Record " + count + " has " + stored + " bytes");
    }
    return Math.abs(stored);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read;
    while ((read = record.read(into, offset, length)) < 0) {
      byte[] word = file.readNBytes(Integer.BYTES);
      if (word.length < Integer.BYTES) {
        return -1;
      }
      byte[] packed = new byte[checked(ByteBuffer.wrap(word).getInt(), ++count)];
      file.readFully(packed);
      record = new BZip2CompressorInputStream(new ByteArrayInputStream(packed));
    }
    return read;
  }
}
