package io.echocast.feeds;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One quantity's fields by time, a file each. One thread may write while others read. */
final class FieldSeries {
  private static final Logger LOG = LoggerFactory.getLogger(FieldSeries.class);
  private static final String SUFFIX = ".field";

  private final Path folder;
  private final NavigableSet<Instant> times;

  FieldSeries(Path folder) {
    this.folder = folder;
    times = new ConcurrentSkipListSet<>(DurableFiles.byTime(folder, SUFFIX).keySet());
  }

  /** A live view, oldest first. */
  NavigableSet<Instant> times() {
    return Collections.unmodifiableNavigableSet(times);
  }

  Optional<Instant> latest() {
    return Optional.ofNullable(times.floor(Instant.MAX));
  }

  /** Nothing if the field has expired or its file is damaged: either way it is a gap. */
  Optional<StoredField> read(Instant time) {
    try {
      return Optional.of(StoredField.read(file(time)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      LOG.warn("{} is damaged and is left out: {}", file(time), e.toString());
      return Optional.empty();
    }
  }

  Receipt.Outcome put(Instant time, StoredField field) {
    Optional<StoredField> held = read(time);
    if (held.isPresent()
        && held.get().grid().equals(field.grid())
        && Arrays.equals(held.get().values().values(), field.values().values())) {
      return Receipt.Outcome.REPEATED;
    }
    boolean late = times.higher(time) != null;
    field.write(file(time));
    times.add(time);
    if (held.isPresent()) {
      return Receipt.Outcome.REPLACED;
    }
    return late ? Receipt.Outcome.LATE : Receipt.Outcome.NEW;
  }

  /** Deletes the fields before {@code oldest}, then the earliest ones beyond {@code most}. */
  void retain(Instant oldest, int most) {
    while (!times.isEmpty() && (times.first().isBefore(oldest) || times.size() > most)) {
      Instant time = times.first();
      DurableFiles.delete(file(time));
      times.remove(time);
    }
  }

  private Path file(Instant time) {
    return DurableFiles.timed(folder, time, SUFFIX);
  }
}
