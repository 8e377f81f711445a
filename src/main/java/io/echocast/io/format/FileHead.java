package io.echocast.io.format;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The first bytes of a file, by which its format is recognised. */
public final class FileHead {
  /** Enough for every signature. HDF5's may follow 4096 bytes of the user's own. */
  private static final int LENGTH = 4096 + 8;

  private FileHead() {}

  /** The first bytes as text, one character for each byte. */
  public static String text(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return peek(in);
    }
  }

  /** As {@link #text}, for a stream that supports marks. The stream is left at its start. */
  public static String peek(InputStream in) throws IOException {
    in.mark(LENGTH);
    byte[] bytes = in.readNBytes(LENGTH);
    in.reset();
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** A header of exactly this length, to be read as little-endian numbers. */
  public static ByteBuffer littleEndian(Path file, int length) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      byte[] bytes = new byte[length];
      in.readFully(bytes);
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }
}
