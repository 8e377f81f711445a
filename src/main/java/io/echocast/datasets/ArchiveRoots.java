package io.echocast.datasets;

import io.echocast.datasets.DatasetReport.SkippedFile;
import io.echocast.grid.InputException;
import io.echocast.io.format.SourceFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The folders under which archives may be registered. A symbolic link counts as its target. */
final class ArchiveRoots {
  private static final String SETTING = "echocast.datasets.roots";

  private final List<Path> roots;

  /** Looks the roots up afresh, since a disk may have been mounted after the start. */
  ArchiveRoots(List<String> settings) {
    roots =
        settings.stream()
            .filter(root -> !root.isBlank())
            .flatMap(root -> real(Path.of(root.strip())).stream())
            .toList();
  }

  /**
   * Finds a folder by its absolute path, or its path from a root. A refusal reveals no other path.
   */
  Path resolve(String folder) {
    if (roots.isEmpty()) {
      throw new InputException(
          "No folder can be registered until " + SETTING + " names a folder that exists.");
    }
    String refusal = "'%s' is not a folder under %s %s.".formatted(folder, SETTING, roots);
    try {
      return roots.stream()
          .flatMap(root -> allowed(root.resolve(folder)).stream())
          .filter(Files::isDirectory)
          .findFirst()
          .orElseThrow(() -> new InputException(refusal));
    } catch (InvalidPathException e) {
      throw new InputException(refusal, e);
    }
  }

  /** The files at any depth that are not hidden, named by their paths from the folder. */
  List<SourceFile> files(Path folder, Consumer<SkippedFile> skipped) throws IOException {
    List<SourceFile> files = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path path, BasicFileAttributes attributes) {
            return path.equals(folder) || admit(path).isPresent()
                ? FileVisitResult.CONTINUE
                : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
            admit(path)
                .filter(Files::isRegularFile)
                .ifPresent(real -> files.add(new SourceFile(name(path), real)));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path path, IOException e) {
            skip(path, "It cannot be opened. Check its permissions and links.");
            return FileVisitResult.CONTINUE;
          }

          private Optional<Path> admit(Path path) {
            if (path.getFileName().toString().startsWith(".")) {
              return Optional.empty();
            }
            Optional<Path> real = allowed(path);
            if (real.isEmpty()) {
              skip(path, "It is a link that leads outside " + SETTING + ", or nowhere.");
            } else if (!Files.isReadable(real.get())) {
              skip(path, "It cannot be opened. Check its permissions.");
            }
            return real.filter(Files::isReadable);
          }

          private void skip(Path path, String reason) {
            skipped.accept(new SkippedFile(name(path), "'" + name(path) + "': " + reason));
          }

          private String name(Path path) {
            return folder.relativize(path).toString().replace(File.separatorChar, '/');
          }
        });
    files.sort(Comparator.comparing(SourceFile::name));
    return files;
  }

  private Optional<Path> allowed(Path path) {
    return real(path).filter(real -> roots.stream().anyMatch(real::startsWith));
  }

  private static Optional<Path> real(Path path) {
    try {
      return Optional.of(path.toRealPath());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
