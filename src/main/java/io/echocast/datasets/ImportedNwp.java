package io.echocast.datasets;

import io.echocast.datasets.DatasetIndex.NwpSeries;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The NWP fields of a data set that is being imported, which are then assigned to its events. */
final class ImportedNwp {
  /** A field that has been stored, on a grid that was cropped for the radar's. */
  record Entry(
      String file,
      NwpVariable variable,
      int level,
      int radarGrid,
      int grid,
      long second,
      long offset) {}

  private final NavigableMap<Long, List<Entry>> byTime = new TreeMap<>();
  private final Map<List<Integer>, Boolean> overlaps = new HashMap<>();
  private final List<Grid> grids;

  ImportedNwp(List<Grid> grids) {
    this.grids = grids;
  }

  void add(Entry entry) {
    byTime.computeIfAbsent(entry.second(), unused -> new ArrayList<>()).add(entry);
  }

  /**
   * The fields near a run in time and place. If several files have the same time, the one whose
   * name sorts last is used, as that is the latest model run.
   *
   * @param byName whether times cannot be trusted to tell events apart; then only the files whose
   *     names are most like the run's own count
   */
  List<NwpSeries> seriesFor(FrameSeries frameSeries, boolean byName) {
    long margin = NwpSeries.MARGIN.toSeconds();
    List<Entry> near =
        byTime
            .subMap(
                frameSeries.start().getEpochSecond() - margin,
                true,
                frameSeries.end().getEpochSecond() + margin,
                true)
            .values()
            .stream()
            .flatMap(List::stream)
            .filter(
                entry ->
                    entry.radarGrid() == frameSeries.grid()
                        && overlap(frameSeries.grid(), entry.grid()))
            .toList();
    List<NwpSeries> series = new ArrayList<>();
    for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
      Map<NwpVariable, NavigableMap<Long, Entry>> chosen = new TreeMap<>();
      for (NwpVariable variable : NwpVariable.values()) {
        int wanted = level;
        List<Entry> entries =
            near.stream().filter(e -> e.variable() == variable && e.level() == wanted).toList();
        chosen.put(variable, choose(byName ? withSimilarNames(frameSeries, entries) : entries));
      }
      Set<Long> u = chosen.getOrDefault(NwpVariable.U, new TreeMap<>()).keySet();
      Set<Long> v = chosen.getOrDefault(NwpVariable.V, new TreeMap<>()).keySet();
      u.retainAll(v);
      v.retainAll(u);
      chosen.values().stream()
          .filter(c -> !c.isEmpty())
          .map(ImportedNwp::series)
          .forEach(series::add);
    }
    return series;
  }

  /** The entries on the grid that has the most times, the finest if several do. */
  private NavigableMap<Long, Entry> choose(List<Entry> entries) {
    Map<Integer, NavigableMap<Long, Entry>> byGrid = new TreeMap<>();
    for (Entry entry : entries) {
      byGrid
          .computeIfAbsent(entry.grid(), unused -> new TreeMap<>())
          .merge(entry.second(), entry, (a, b) -> a.file().compareTo(b.file()) > 0 ? a : b);
    }
    return byGrid.entrySet().stream()
        .max(
            Comparator.<Map.Entry<Integer, NavigableMap<Long, Entry>>>comparingInt(
                    grid -> grid.getValue().size())
                .thenComparingDouble(grid -> -grids.get(grid.getKey()).resolution()))
        .map(Map.Entry::getValue)
        .orElseGet(TreeMap::new);
  }

  private static List<Entry> withSimilarNames(FrameSeries frameSeries, List<Entry> entries) {
    // The words that all the run's file names share. That leaves out each frame's time.
    Set<String> own = words(frameSeries.frames().get(0).file());
    own.retainAll(words(frameSeries.frames().get(frameSeries.frames().size() - 1).file()));
    Map<Long, List<Entry>> byLikeness =
        entries.stream()
            .collect(
                Collectors.groupingBy(e -> words(e.file()).stream().filter(own::contains).count()));
    return byLikeness.isEmpty()
        ? entries
        : Collections.max(byLikeness.entrySet(), Map.Entry.comparingByKey()).getValue();
  }

  private static Set<String> words(String file) {
    return new HashSet<>(Arrays.asList(file.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{N}]+")));
  }

  private static NwpSeries series(NavigableMap<Long, Entry> entries) {
    Entry first = entries.firstEntry().getValue();
    return new NwpSeries(
        first.variable(),
        first.level(),
        first.grid(),
        entries.keySet().stream().mapToLong(Long::longValue).toArray(),
        entries.values().stream().mapToLong(Entry::offset).toArray());
  }

  private boolean overlap(int radar, int nwp) {
    return overlaps.computeIfAbsent(
        List.of(radar, nwp),
        unused -> {
          Grid grid = grids.get(nwp);
          Field blank = Field.filled(grid.rows(), grid.columns(), 0);
          NwpField field = new NwpField(NwpVariable.RH, 0, Instant.EPOCH, grid, blank);
          return NwpBackground.pair(
                  grids.get(radar), List.of(Instant.EPOCH), List.of(field), w -> {})
              .has(NwpVariable.RH, 0);
        });
  }
}
