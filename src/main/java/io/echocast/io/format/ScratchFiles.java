package io.echocast.io.format;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Temporary files with generated names, which are all removed on closing. Not thread-safe. */
public final class ScratchFiles implements AutoCloseable {
  /** The server's disk failed, which is no fault of the input. */
  public static final class DiskException extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    DiskException(IOException cause) {
      super("A temporary file could not be written or removed", cause);
    }
  }

  /** The most that one set of files may put in the {@link #spare} folder. */
  private static final long SPARE_BYTES = 64L << 20;

  private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));
  private static final Path SHARED_MEMORY = Path.of("/dev/shm");
  private static @Nullable Path spare;

  private final @Nullable Path folder;
  private long inMemory;
  private long written;
  private final List<Path> files = new ArrayList<>();

  /** Keeps its files in the system's temporary folder, or in the {@link #spare} one. */
  public ScratchFiles() {
    folder = null;
  }

  public ScratchFiles(Path folder) {
    this.folder = folder;
  }

  /**
   * A folder in Linux's shared memory, to use while the temporary folder is nearly full. Empty at
   * other times.
   */
  public static Optional<Path> spare() {
    long room = room(TEMPORARY);
    if (room >= SPARE_BYTES || room >= room(SHARED_MEMORY)) {
      return Optional.empty();
    }
    synchronized (ScratchFiles.class) {
      try {
        if (spare == null || !Files.isDirectory(spare)) {
          spare = Files.createTempDirectory(SHARED_MEMORY, "echocast-");
          spare.toFile().deleteOnExit();
        }
        return Optional.of(spare);
      } catch (IOException noneAfterAll) {
        return Optional.empty();
      }
    }
  }

  private static long room(Path folder) {
    return Files.isWritable(folder) ? folder.toFile().getUsableSpace() : 0;
  }

  /** A new, empty file. */
  public Path create() {
    try {
      Path file =
          folder == null
              ? Files.createTempFile(spare().orElse(TEMPORARY), "echocast-", ".part")
              : Files.createTempFile(folder, "file-", ".bin");
      files.add(file);
      return file;
    } catch (IOException e) {
      throw new DiskException(e);
    }
  }

  /**
   * Writes a stream to a file.
   *
   * @param check is given the bytes read so far before they are written, and may throw
   * @throws IOException if the stream fails
   */
  public void fill(Path file, InputStream in, LongConsumer check) throws IOException {
    byte[] buffer = new byte[1 << 18];
    long total = 0;
    try (OutputStream out = write(file)) {
      for (int read; (read = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
        total += read;
        check.accept(total);
        out.write(buffer, 0, read);
      }
    }
  }

  /** Opens a file for writing, unbuffered. A failure of the disk is a {@link DiskException}. */
  public OutputStream write(Path file) {
    boolean inSpare = folder == null && !file.startsWith(TEMPORARY);
    try {
      // On ext4, a file that was truncated goes to the disk when it is closed, even if it was
      // empty.
      boolean empty = Files.exists(file) && Files.size(file) == 0;
      OutputStream target =
          empty
              ? Files.newOutputStream(file, StandardOpenOption.WRITE)
              : Files.newOutputStream(file);
      return new FilterOutputStream(target) {
        @Override
        public void write(byte[] bytes, int from, int length) {
          written += length;
          inMemory += inSpare ? length : 0;
          if (inMemory > SPARE_BYTES) {
            throw diskFull();
          }
          try {
            out.write(bytes, from, length);
          } catch (IOException e) {
            throw new DiskException(e);
          }
        }
      };
    } catch (IOException e) {
      throw new DiskException(e);
    }
  }

  /** The bytes that have been written to these files. */
  public long written() {
    return written;
  }

  /** Refuses an upload that fits neither the temporary folder nor the spare one. */
  public static void requireRoom(long bytes) {
    if (bytes > SPARE_BYTES && spare().isPresent()) {
      throw diskFull();
    }
  }

  private static DiskException diskFull() {
    return new DiskException(new IOException("No space left in " + TEMPORARY));
  }

  /** Hands these files over to the caller: closing leaves them. */
  public void keep(List<Path> kept) {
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
      throw new DiskException(failure);
    }
  }
}
