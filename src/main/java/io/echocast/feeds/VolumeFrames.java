package io.echocast.feeds;

import io.echocast.feeds.Receipt.Outcome;
import io.echocast.feeds.store.FeedFolder;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.FeedStore;
import io.echocast.feeds.store.FrameInventory;
import io.echocast.feeds.store.FrameStore;
import io.echocast.feeds.store.StoredField;
import io.echocast.feeds.store.VolumeInventory;
import io.echocast.feeds.store.VolumeInventory.FrameParts;
import io.echocast.feeds.store.VolumeInventory.RadarPart;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.io.mosaic.VolumeMosaic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Makes a feed's frames from its radars' parts. The latest frame waits for the radars that the one
 * before it had, until it is due. A part that comes after that makes the frame again.
 */
final class VolumeFrames {
  /** The frame, one radar's part placed on its grid, and the frame as it is written. */
  static final long BYTES_A_CELL = 4 * Float.BYTES;

  private final FeedFolder folder;
  private final FeedStore.Change change;
  private final Duration retention;
  private final Map<Instant, Outcome> outcomes = new HashMap<>();

  VolumeFrames(FeedFolder folder, FeedStore.Change change, Duration retention) {
    this.folder = folder;
    this.change = change;
    this.retention = retention;
  }

  /** Adds to a state the frames that need wait no longer. */
  FeedState addReady(FeedState state, Instant now) {
    VolumeInventory volumes = state.volumes();
    if (volumes == null || volumes.grid() == null) {
      return state;
    }
    Grid grid = volumes.grid().toGrid();
    FrameStore store = new FrameStore(folder, state.inventory());
    Map<String, NavigableMap<Instant, String>> series =
        state.inventory().retained(retention).series();
    NavigableMap<Instant, String> radar =
        series.computeIfAbsent(FrameInventory.RADAR, unused -> new TreeMap<>());
    List<Instant> made = new ArrayList<>();
    for (Map.Entry<Instant, FrameParts> frame : volumes.frames().entrySet()) {
      Instant time = frame.getKey();
      Instant due = frame.getValue().due();
      if (due == null) {
        continue;
      }
      if (due.isAfter(now)
          && !radar.containsKey(time)
          && time.equals(volumes.frames().lastKey())
          && !volumes.awaited(time).isEmpty()) {
        outcomes.put(time, Outcome.WAITING);
        continue;
      }
      String file = change.adding(FeedFolder.newFile(FrameInventory.RADAR, time, ".field"));
      compose(time, frame.getValue(), volumes, grid, store).write(folder.resolve(file));
      Outcome fresh = radar.higherKey(time) == null ? Outcome.NEW : Outcome.LATE;
      outcomes.put(time, radar.put(time, file) == null ? fresh : Outcome.REPLACED);
      made.add(time);
      volumes = volumes.with(time, new FrameParts(frame.getValue().radars(), null));
    }
    FrameInventory inventory =
        new FrameInventory(series, state.inventory().parameters()).retained(retention);
    return state
        .with(inventory)
        .with(
            volumes.from(inventory.radar().isEmpty() ? Instant.MIN : inventory.radar().firstKey()))
        .with(state.backlog().withArrivals(made));
  }

  /** What {@link #addReady} did with a frame that had changed. */
  Outcome outcome(Instant frame) {
    return outcomes.getOrDefault(frame, Outcome.REPEATED);
  }

  private static StoredField compose(
      Instant time, FrameParts parts, VolumeInventory volumes, Grid grid, FrameStore store) {
    float[] dbz = Field.filled(grid.rows(), grid.columns(), Float.NaN).values();
    Set<String> warnings = new LinkedHashSet<>();
    Map<String, String> missing = volumes.radars();
    for (Map.Entry<String, RadarPart> radar : parts.radars().entrySet()) {
      StoredField layer = store.read(radar.getValue().layer()).orElse(null);
      if (layer == null) {
        continue;
      }
      missing.remove(radar.getKey());
      warnings.addAll(layer.warnings());
      float[] values = layer.on(grid).values();
      for (int i = 0; i < dbz.length; i++) {
        dbz[i] = values[i] > dbz[i] || Float.isNaN(dbz[i]) ? values[i] : dbz[i];
      }
    }
    if (!missing.isEmpty()) {
      warnings.add(VolumeMosaic.missing(time, missing.values()));
    }
    List<String> incomplete =
        volumes.awaited(time).stream().filter(id -> !missing.containsValue(id)).toList();
    if (!incomplete.isEmpty()) {
      warnings.add(VolumeMosaic.incomplete(time, incomplete));
    }
    return new StoredField(
        grid, new Field(grid.rows(), grid.columns(), dbz), List.copyOf(warnings));
  }
}
