package io.echocast.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.stream.Stream;

/** A new folder that is deleted on closing, unless it has been kept. */
public final class DraftFolder implements AutoCloseable {
  /** The marker file that the folder holds until it is kept. */
  static final String MARK = ".draft";

  private final String id = UUID.randomUUID().toString();
  private final Path folder;
  private boolean kept;

  public DraftFolder(Path parent) throws IOException {
    folder = Files.createDirectory(parent.resolve(id));
    try {
      Files.createFile(folder.resolve(MARK));
    } catch (IOException e) {
      DataDirectory.delete(folder);
      throw e;
    }
  }

  /** The folder's name. */
  public String id() {
    return id;
  }

  public Path folder() {
    return folder;
  }

  /**
   * Flushes the files to disk, inserts their database row and keeps them. If it is not known
   * whether the row was stored, they stay as a draft, and {@link DraftCleanup} decides later.
   */
  public void register(Runnable insert) throws IOException {
    sync(folder);
    try {
      insert.run();
    } catch (RuntimeException e) {
      kept = Database.inDoubt(e);
      throw e;
    }
    keep();
  }

  public void keep() {
    kept = true;
    DataDirectory.delete(folder.resolve(MARK));
  }

  /** Returns once the files directly inside a folder are on the disk. */
  public static void sync(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
      }
    }
    syncNames(folder);
    syncNames(folder.resolve(".."));
  }

  /** Returns once the names of a folder's entries are on the disk. */
  public static void syncNames(Path folder) throws IOException {
    // Windows cannot open a folder as a channel.
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }

  @Override
  public void close() {
    if (!kept) {
      DataDirectory.delete(folder);
    }
  }
}
