package io.echocast.feeds.store;

import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import io.echocast.storage.DurableFiles;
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

/** Reads the radar frames and NWP fields of one version of a feed. Not thread-safe. */
public final class FrameStore {
  private final FeedFolder folder;
  private final FrameInventory inventory;
  private final Set<String> missed = new HashSet<>();

  public FrameStore(FeedFolder folder, FrameInventory inventory) {
    this.folder = folder;
    this.inventory = inventory;
  }

  public FrameInventory inventory() {
    return inventory;
  }

  /** Empty if the file is missing or damaged, which counts as a gap in the series. */
  public Optional<StoredField> read(@Nullable String file) {
    if (file == null) {
      return Optional.empty();
    }
    Optional<StoredField> field = DurableFiles.read(folder.resolve(file), StoredField::read);
    if (field.isEmpty()) {
      missed.add(file);
    }
    return field;
  }

  public Optional<StoredField> radar(Instant time) {
    return read(inventory.radar().get(time));
  }

  /**
   * Whether a file was missing only because a later version replaced or expired it during the read.
   */
  public boolean isSupersededBy(FeedState now) {
    return !missed.isEmpty() && !now.files().containsAll(missed);
  }

  /** For each variable and level, the nearest fields before and after each of the given times. */
  public List<NwpField> nwpAround(List<Instant> times) {
    List<NwpField> fields = new ArrayList<>();
    for (NwpVariable variable : NwpVariable.values()) {
      for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
        fields.addAll(around(times, variable, level));
      }
    }
    return fields;
  }

  /** The feed's grid, which its first frame set. */
  public Optional<Grid> grid() {
    for (String file : inventory.radar().descendingMap().values()) {
      Optional<Grid> grid = read(file).map(StoredField::grid);
      if (grid.isPresent()) {
        return grid;
      }
    }
    return Optional.empty();
  }

  private List<NwpField> around(List<Instant> times, NwpVariable variable, int level) {
    NavigableMap<Instant, String> series = inventory.of(FrameInventory.layer(variable, level));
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
