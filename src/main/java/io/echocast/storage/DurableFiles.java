package io.echocast.storage;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Writes files atomically: after a crash, each is either complete or absent. */
public final class DurableFiles {
  /** The version of a feed's state, fields and JSON files. */
  public static final int FORMAT_VERSION = 1;

  private static final JsonMapper JSON = JsonMapper.shared();

  /** Writes a file's content, and leaves the stream open. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** How one kind of file is read. */
  public interface Format<T> {
    T read(Path file) throws IOException;
  }

  private DurableFiles() {}

  public static void write(Path file, Content content) {
    Path folder = parent(file);
    Path unfinished = file.resolveSibling(UUID.randomUUID() + ".unfinished");
    try {
      makeFolder(folder);
      try (FileChannel channel = FileChannel.open(unfinished, CREATE_NEW, WRITE)) {
        content.writeTo(Channels.newOutputStream(channel));
        channel.force(true);
      }
      Files.move(unfinished, file, ATOMIC_MOVE);
      DraftFolder.syncNames(folder);
    } catch (IOException e) {
      throw new StorageException("Cannot write " + file, e);
    } finally {
      DataDirectory.delete(unfinished);
    }
  }

  public static void writeJson(Path file, Record value) {
    write(file, out -> out.write(toJson(value).getBytes(StandardCharsets.UTF_8)));
  }

  /** Empty if the file is missing or damaged. Any other fault may be temporary, and is thrown. */
  public static <T> Optional<T> read(Path file, Format<T> format) {
    try {
      return Optional.of(format.read(file));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (ZipException | EOFException e) {
      LoggerFactory.getLogger(DurableFiles.class)
          .warn("{} is damaged and is left out: {}", file, e.toString());
      return Optional.empty();
    } catch (IOException e) {
      throw new StorageException("Cannot read " + file, e);
    }
  }

  public static <T> Optional<T> readJson(Path file, Class<T> type) {
    return read(file, Files::readAllBytes)
        .map(bytes -> fromJson(file.toString(), new String(bytes, StandardCharsets.UTF_8), type));
  }

  /** A record as a JSON object, with the format's version beside its fields. */
  public static String toJson(Record value) {
    ObjectNode tree = JSON.valueToTree(value);
    return JSON.writeValueAsString(tree.put("formatVersion", FORMAT_VERSION));
  }

  public static <T> T fromJson(String source, String json, Class<T> type) {
    JsonNode tree = JSON.readTree(json);
    requireVersion(source, tree.path("formatVersion").asInt(0));
    return JSON.treeToValue(tree, type);
  }

  public static void requireVersion(String source, int version) {
    if (version != FORMAT_VERSION) {
      throw new IllegalStateException(
          "%s has format version %d, and this release reads version %d."
              .formatted(source, version, FORMAT_VERSION));
    }
  }

  /** A folder's entries in order of name; none if it does not exist. */
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new StorageException("Cannot list " + folder, e);
    }
  }

  private static void makeFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      makeFolder(parent(folder));
      Files.createDirectories(folder);
      DraftFolder.syncNames(parent(folder));
    }
  }

  private static Path parent(Path path) {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }
}
