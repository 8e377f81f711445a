package io.echocast.feeds;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.NwpField;
import io.echocast.grid.NwpVariable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the radar frames and NWP fields that a feed held at one moment. For one thread. */
final class FrameStore {
  private final FeedFolder folder;
  private final Holdings holdings;
  private final Set<String> missed = new HashSet<>();

  FrameStore(FeedFolder folder, Holdings holdings) {
    this.folder = folder;
    this.holdings = holdings;
  }

  Holdings holdings() {
    return holdings;
  }

  /** Nothing if there is no such file, or it is damaged: either way it is a gap. */
  Optional<StoredField> read(@Nullable String file) {
    if (file == null) {
      return Optional.empty();
    }
    Optional<StoredField> field = DurableFiles.read(folder.resolve(file), StoredField::read);
    if (field.isEmpty()) {
      missed.add(file);
    }
    return field;
  }

  Optional<StoredField> radar(Instant time) {
    return read(holdings.radar().get(time));
  }

  /** Whether a gap was no real one: its file was replaced or expired while it was wanted. */
  boolean overtakenBy(FeedState now) {
    return !missed.isEmpty() && !now.files().containsAll(missed);
  }

  /** The readable frames from {@code from} to {@code to}, both included, oldest first. */
  List<Frame> frames(Instant from, Instant to) {
    return holdings.radar().subMap(from, true, to, true).keySet().stream()
        .flatMap(time -> radar(time).map(field -> new Frame(time, field.values())).stream())
        .toList();
  }

  /** Of each variable and level, the fields next before and after each of some times. */
  List<NwpField> nwpAround(List<Instant> times) {
    List<NwpField> fields = new ArrayList<>();
    for (NwpVariable variable : NwpVariable.values()) {
      for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
        fields.addAll(around(times, variable, level));
      }
    }
    return fields;
  }

  /** The feed's grid, which its first frame set. */
  Optional<Grid> grid() {
    for (String file : holdings.radar().descendingMap().values()) {
      Optional<Grid> grid = read(file).map(StoredField::grid);
      if (grid.isPresent()) {
        return grid;
      }
    }
    return Optional.empty();
  }

  private List<NwpField> around(List<Instant> times, NwpVariable variable, int level) {
    NavigableMap<Instant, String> series = holdings.of(Holdings.layer(variable, level));
    Set<Instant> wanted = new TreeSet<>();
    for (Instant time : times) {
      Stream.of(series.floorKey(time), series.ceilingKey(time))
          .filter(Objects::nonNull)
          .forEach(wanted::add);
    }
    return wanted.stream()
        .flatMap(
            time ->
                read(series.get(time))
                    .map(f -> new NwpField(variable, level, time, f.grid(), f.values()))
                    .stream())
        .toList();
  }
}
