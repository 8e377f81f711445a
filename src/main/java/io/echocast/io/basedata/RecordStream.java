package io.echocast.io.basedata;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.format.DeclaredSize;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file record by record, up to a size that no volume reaches. */
final class RecordStream implements AutoCloseable {
  private static final int LONGEST_RECORD = 1 << 20;
  private static final long LONGEST_VOLUME = 1L << 30;

  /** Reads records, and throws at the first that is unsound. */
  interface Parser {
    void parse(RecordStream records) throws IOException;
  }

  private final InputStream in;
  private final ByteOrder order;
  private long position;

  RecordStream(InputStream in, ByteOrder order) {
    this.in = new BufferedInputStream(in, 1 << 16);
    this.order = order;
  }

  RecordStream(Path file, ByteOrder order) throws IOException {
    this(Files.newInputStream(file), order);
  }

  /** How far a file that is still being unpacked is sound. */
  static DeclaredSize soFar(Path file, ByteOrder order, Parser parser) throws IOException {
    try (RecordStream records = new RecordStream(file, order)) {
      try {
        parser.parse(records);
      } catch (IOException | InputException | IndexOutOfBoundsException unsoundOrNotThereYet) {
        return DeclaredSize.soFar(Math.max(1, records.position), 0, 0);
      }
      return DeclaredSize.soFar(records.position, 0, 0);
    }
  }

  ByteBuffer next(int length) throws IOException {
    if (length < 0 || length > LONGEST_RECORD) {
      throw new IOException("A record of " + length + " bytes");
    }
    if (position > LONGEST_VOLUME) {
      throw new LimitException(
          "It is past the limit of 1 GB for one volume. Send one volume a file.");
    }
    byte[] bytes = new byte[length];
    int read = in.readNBytes(bytes, 0, length);
    position += read;
    if (read < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  /** The next bytes, or as many as there are, which are then read again. */
  ByteBuffer peek(int length) throws IOException {
    in.mark(length);
    byte[] bytes = in.readNBytes(length);
    in.reset();
    return ByteBuffer.wrap(bytes).order(order);
  }

  boolean atEnd() throws IOException {
    return peek(1).limit() == 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
