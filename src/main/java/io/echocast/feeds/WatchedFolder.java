package io.echocast.feeds;

import io.echocast.grid.InputException;
import io.echocast.registry.StorageException;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.web.server.ResponseStatusException;

/**
 * A folder that is polled, since network file systems send no notice of changes. A file is read
 * once its size and time have stood still, and again whenever they change. It is never altered.
 */
final class WatchedFolder {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedFolder.class);

  /** The names that copying programs give to what they have not finished. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?is)\\..*|.*(~|\\.(tmp|temp|part|partial|filepart|crdownload|lock))");

  /** A folder may hold an archive; only its newest files can matter to a feed. */
  private static final int MOST_FILES = 1000;

  private static final int MOST_PROBLEMS = 5;
  private static final Duration RETRY = Duration.ofSeconds(30);

  private final Path folder;
  private final String glob;
  private final Duration settle;
  private final Consumer<Path> reader;
  private Map<Path, Seen> seen = Map.of();
  private @Nullable String trouble;

  private record Stamp(Path file, long size, Instant modified) {}

  /** {@code due} is when to read the file, and null once it has been. */
  private record Seen(Stamp stamp, @Nullable Instant due, @Nullable String problem) {}

  private static final Comparator<Stamp> OLDEST_FIRST =
      Comparator.comparing(Stamp::modified).thenComparing(Stamp::file);

  WatchedFolder(Path folder, String glob, Duration settle, Consumer<Path> reader) {
    this.folder = folder;
    this.glob = glob;
    this.settle = settle;
    this.reader = reader;
  }

  void poll(Instant now) {
    List<Stamp> stamps;
    try {
      stamps = stamps();
      trouble = null;
    } catch (IOException | DirectoryIteratorException e) {
      if (trouble == null) {
        LOG.warn("The watched folder {} cannot be listed: {}", folder, e.toString());
      }
      trouble = "A watched folder is missing or cannot be listed. The service's log names it.";
      return;
    }
    Map<Path, Seen> next = new HashMap<>();
    for (Stamp stamp : stamps) {
      Seen before = seen.get(stamp.file());
      if (before == null || !before.stamp().equals(stamp)) {
        next.put(stamp.file(), new Seen(stamp, now.plus(settle), null));
      } else {
        boolean due = before.due() != null && !now.isBefore(before.due());
        next.put(stamp.file(), due ? read(stamp, now) : before);
      }
    }
    seen = next;
  }

  /** What is wrong with the folder, or with the newest of the files that were refused. */
  List<String> problems() {
    if (trouble != null) {
      return List.of(trouble);
    }
    return seen.values().stream()
        .sorted(Comparator.comparing(Seen::stamp, OLDEST_FIRST.reversed()))
        .map(Seen::problem)
        .filter(Objects::nonNull)
        .limit(MOST_PROBLEMS)
        .toList();
  }

  private Seen read(Stamp stamp, Instant now) {
    try {
      reader.accept(stamp.file());
      return new Seen(stamp, null, null);
    } catch (InputException | ResponseStatusException e) {
      LOG.warn("{} is left out until it changes: {}", stamp.file(), Feeds.cause(e));
      return new Seen(stamp, null, Feeds.cause(e));
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.error("{} could not be stored, and will be tried again", stamp.file(), e);
      return new Seen(
          stamp,
          now.plus(RETRY),
          "'%s' could not be stored. %s"
              .formatted(stamp.file().getFileName(), StorageException.describe(e)));
    }
  }

  private List<Stamp> stamps() throws IOException {
    List<Stamp> stamps = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      for (Path file : files) {
        if (!UNFINISHED.matcher(file.getFileName().toString()).matches()) {
          stamp(file).ifPresent(stamps::add);
        }
      }
    }
    stamps.sort(OLDEST_FIRST);
    return stamps.subList(Math.max(0, stamps.size() - MOST_FILES), stamps.size());
  }

  private static Optional<Stamp> stamp(Path file) {
    try {
      BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
      return about.isRegularFile() && about.size() > 0
          ? Optional.of(new Stamp(file, about.size(), about.lastModifiedTime().toInstant()))
          : Optional.empty();
    } catch (IOException e) {
      // It was renamed or deleted after the listing.
      return Optional.empty();
    }
  }
}
