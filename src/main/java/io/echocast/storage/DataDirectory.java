package io.echocast.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** The folder that holds all of the service's state: the setting {@code echocast.data-dir}. */
@Component
public final class DataDirectory {
  private final Path root;

  public DataDirectory(@Value("${echocast.data-dir}") String root) {
    this.root = Path.of(root).toAbsolutePath().normalize();
  }

  /** A subfolder, created if it is missing. The name must never come from a user. */
  public Path folder(String name) {
    Path folder = root.resolve(name);
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new StorageException(
          "Cannot make " + folder + ". Set echocast.data-dir to a folder that can be written.", e);
    }
  }

  public Path root() {
    return root;
  }

  /** Deletes a file or a folder. What cannot be deleted only wastes space, so it is just logged. */
  public static void delete(Path path) {
    try {
      FileSystemUtils.deleteRecursively(path);
    } catch (IOException e) {
      LoggerFactory.getLogger(DataDirectory.class).warn("Cannot delete {}: {}", path, e.toString());
    }
  }
}
