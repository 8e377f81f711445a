package io.echocast.feeds;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Files that are whole or absent after a crash, and on the disk once written. */
final class DurableFiles {
  /** The version of everything that a feed stores. */
  static final int FORMAT_VERSION = 1;

  private static final String UNFINISHED = ".unfinished";
  private static final JsonMapper JSON = JsonMapper.shared();

  private DurableFiles() {}

  static void write(Path file, byte[] content) {
    Path folder = parent(file);
    Path unfinished = file.resolveSibling(UUID.randomUUID() + UNFINISHED);
    try {
      makeFolder(folder);
      try (FileChannel channel = FileChannel.open(unfinished, CREATE_NEW, WRITE)) {
        ByteBuffer buffer = ByteBuffer.wrap(content);
        while (buffer.hasRemaining()) {
          channel.write(buffer);
        }
        channel.force(true);
      }
      Files.move(unfinished, file, ATOMIC_MOVE);
      sync(folder);
    } catch (IOException e) {
      delete(unfinished);
      throw new UncheckedIOException("Cannot write " + file, e);
    }
  }

  /** Writes a record as a JSON object, with the format's version beside its fields. */
  static void writeJson(Path file, Record value) {
    ObjectNode tree = JSON.valueToTree(value);
    write(file, JSON.writeValueAsBytes(tree.put("formatVersion", FORMAT_VERSION)));
  }

  static <T> Optional<T> readJson(Path file, Class<T> type) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    JsonNode tree = JSON.readTree(file);
    requireVersion(file, tree.path("formatVersion").asInt(0));
    return Optional.of(JSON.treeToValue(tree, type));
  }

  static void requireVersion(Path file, int version) {
    if (version != FORMAT_VERSION) {
      throw new IllegalStateException(
          "%s has format version %d, and this release reads version %d."
              .formatted(file, version, FORMAT_VERSION));
    }
  }

  /** The name that {@link #byTime} reads back. */
  static Path timed(Path folder, Instant time, String suffix) {
    return folder.resolve(time.getEpochSecond() + suffix);
  }

  /** The files of a folder by the time in their names. Removes what a crash left unfinished. */
  static NavigableMap<Instant, Path> byTime(Path folder, String suffix) {
    NavigableMap<Instant, Path> files = new TreeMap<>();
    for (Path file : list(folder)) {
      String name = file.getFileName().toString();
      String stem = name.substring(0, Math.max(0, name.length() - suffix.length()));
      if (name.endsWith(UNFINISHED)) {
        delete(file);
      } else if (name.endsWith(suffix) && stem.matches("-?\\d{1,12}")) {
        files.put(Instant.ofEpochSecond(Long.parseLong(stem)), file);
      }
    }
    return files;
  }

  /** A folder's entries in order of name; none if it does not exist. */
  static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot list " + folder, e);
    }
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot delete " + file, e);
    }
  }

  private static void makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      makeFolder(parent(folder));
      Files.createDirectories(folder);
      sync(parent(folder));
    }
  }

  private static Path parent(Path path) {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }

  private static void sync(Path folder) throws IOException {
    // Windows cannot open a folder as a channel.
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel channel = FileChannel.open(folder, READ)) {
        channel.force(true);
      }
    }
  }
}
