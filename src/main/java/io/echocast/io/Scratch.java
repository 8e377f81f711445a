package io.echocast.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Temporary files under names of its own making, all removed on closing. For one thread. */
public final class Scratch implements AutoCloseable {
  /** The server's disk failed, which is no fault of the input. */
  static final class Failure extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    Failure(IOException cause) {
      super("A temporary file could not be written or removed", cause);
    }
  }

  private final @Nullable Path folder;
  private final List<Path> files = new ArrayList<>();

  /** Keeps its files in the system's temporary folder. */
  public Scratch() {
    folder = null;
  }

  Scratch(Path folder) {
    this.folder = folder;
  }

  /** A new, empty file. */
  public Path create() {
    try {
      Path file =
          folder == null
              ? Files.createTempFile("echocast-", ".part")
              : Files.createTempFile(folder, "file-", ".bin");
      files.add(file);
      return file;
    } catch (IOException e) {
      throw new Failure(e);
    }
  }

  /**
   * Writes a stream to a file.
   *
   * @param check is given the bytes read so far before they are written, and may throw
   * @throws IOException if the stream fails
   */
  public static void fill(Path file, InputStream in, LongConsumer check) throws IOException {
    byte[] buffer = new byte[1 << 18];
    long total = 0;
    try (OutputStream out = open(file)) {
      for (int read; (read = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
        total += read;
        check.accept(total);
        try {
          out.write(buffer, 0, read);
        } catch (IOException e) {
          throw new Failure(e);
        }
      }
    }
  }

  private static OutputStream open(Path file) {
    try {
      return Files.newOutputStream(file);
    } catch (IOException e) {
      throw new Failure(e);
    }
  }

  /** Hands these files over to the caller: closing leaves them. */
  void keep(List<Path> kept) {
    files.removeAll(new HashSet<>(kept));
  }

  @Override
  public void close() {
    IOException failure = null;
    for (Path file : files) {
      try {
        Files.deleteIfExists(file);
      } catch (IOException e) {
        failure = e;
      }
    }
    files.clear();
    if (failure != null) {
      throw new Failure(failure);
    }
  }
}
