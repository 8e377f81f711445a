package io.echocast.datasets;

import io.echocast.datasets.DatasetIndex.NwpSeries;
import io.echocast.datasets.FieldFile.Written;
import io.echocast.datasets.FrameSeries.Entry;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.QualityControl;
import io.echocast.io.InputReader;
import io.echocast.io.NwpIndex;
import io.echocast.io.RadarIndex;
import io.echocast.io.VolumeArchive;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.storage.DataDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Decodes an archive's files into a field file, one frame in memory at a time. */
final class ArchiveDecoder {
  private static final Pattern NWP_FOLDER = Pattern.compile("(?i)(^|/)nwp/");
  private static final float ECHO_DBZ = 20;

  /** A filtered copy of a frame, and its packed form. */
  private static final long BYTES_TO_STORE_A_CELL = 2 * Float.BYTES;

  /** Files with the same folder, grid and times may each hold one height of the same frames. */
  private record FrameGroup(String folder, int grid, List<Instant> times) {}

  private final FieldFile.Writer writer;
  private final Path scratch;
  private final ReadOptions options;
  private final ImportProblems problems;
  private final LongConsumer reserve;
  private final VolumeArchive volumes;
  private final List<Grid> grids = new ArrayList<>();
  private final Map<Grid, Integer> radarGrids = new LinkedHashMap<>();
  private final Map<Grid, Integer> nwpGrids = new HashMap<>();
  private final Map<String, List<Entry>> framesByFile = new LinkedHashMap<>();
  private final Map<List<Instant>, List<SourceFile>> nwpFiles = new LinkedHashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Set<Path> awaited = new HashSet<>();
  private final ImportedNwp importedNwp = new ImportedNwp(grids);

  ArchiveDecoder(
      FieldFile.Writer writer,
      Path scratch,
      ReadOptions options,
      ImportProblems problems,
      LongConsumer reserve) {
    this.reserve = reserve;
    this.writer = writer;
    this.scratch = scratch;
    this.options = options;
    this.problems = problems;
    volumes = new VolumeArchive(options);
  }

  List<Grid> grids() {
    return grids;
  }

  List<Entry> frames() {
    return framesByFile.values().stream().flatMap(List::stream).toList();
  }

  ImportedNwp nwp() {
    return importedNwp;
  }

  boolean hasNwpFiles() {
    return !nwpFiles.isEmpty();
  }

  ImportProblems problems() {
    return problems;
  }

  /**
   * Stores the radar frames in some files, and notes the NWP files among them for {@link #readNwp}.
   */
  void read(List<SourceFile> sources, boolean allNwp) throws IOException {
    Map<FrameGroup, List<SourceFile>> loose = new HashMap<>();
    for (SourceFile given : sources) {
      SourceFile source = new SourceFile(unique(given.name()), given.path());
      problems.attempt(
          source.name(),
          () -> {
            List<SourceFile> plain =
                InputReader.unpack(List.of(source), scratch, options, problems::warn);
            if (plain.size() == 1) {
              // A compressed file keeps its own name and place, to be unpacked again if need be.
              SourceFile inner = plain.get(0);
              String name =
                  source.name().startsWith(inner.name())
                      ? source.name()
                      : source.name() + "/" + inner.name();
              readFile(
                  new SourceFile(name, inner.path()),
                  source.path(),
                  allNwp,
                  (group, file) -> add(loose, group, new SourceFile(file.name(), source.path())));
            } else {
              readMembers(source.name(), plain, allNwp);
            }
            plain.stream().filter(this::isSpent).forEach(file -> DataDirectory.delete(file.path()));
          });
    }
    joinHeights(loose);
  }

  /** Stores the frames of the radar volumes that {@link #read} has found. */
  void readVolumes() throws IOException {
    for (Map.Entry<String, Supplier<RadarIndex>> network : volumes.mosaics().entrySet()) {
      problems.attempt(
          network.getKey(),
          () -> {
            try (RadarIndex index = network.getValue().get()) {
              store(network.getKey(), index);
            }
          });
    }
    volumes.warnings().forEach(problems::warn);
  }

  /** Stores the NWP fields whose times are near a series of frames, cropped to its grid. */
  void readNwp(FrameSorter sorter) throws IOException {
    for (List<SourceFile> together : nwpFiles.values()) {
      // Files with the same times each hold some of the variables, unless events share times too.
      List<List<SourceFile>> groups =
          sorter.extraTracks() == 0 ? List.of(together) : together.stream().map(List::of).toList();
      for (List<SourceFile> group : groups) {
        String file = group.get(0).name();
        problems.attempt(file, () -> storeNwp(file, group, sorter.allSeries()));
      }
    }
  }

  private void readMembers(String archive, List<SourceFile> members, boolean allNwp)
      throws IOException {
    Map<FrameGroup, List<SourceFile>> groups = new HashMap<>();
    for (SourceFile member : members) {
      SourceFile named =
          new SourceFile(unique(archive + "/" + member.name().replace('\\', '/')), member.path());
      problems.attempt(
          named.name(),
          () -> readFile(named, named.path(), allNwp, (group, file) -> add(groups, group, file)));
    }
    joinHeights(groups);
  }

  /** {@code original} is the file as it came, which may be compressed. */
  private void readFile(
      SourceFile file, Path original, boolean allNwp, BiConsumer<FrameGroup, SourceFile> found)
      throws IOException {
    if (allNwp || NWP_FOLDER.matcher(file.name()).find()) {
      deferNwp(file, nwpTimes(file));
      return;
    }
    RadarIndex index;
    try {
      index = volumes.indexOrKeep(file, original).orElse(null);
    } catch (LimitException e) {
      throw e;
    } catch (InputException notRadar) {
      List<Instant> times = nwpTimesIfAny(file);
      if (times.isEmpty()) {
        throw notRadar;
      }
      deferNwp(file, times);
      return;
    }
    if (index == null) {
      awaited.add(original);
      return;
    }
    try (index) {
      if (!radarGrids.containsKey(index.grid()) && !nwpTimesIfAny(file).isEmpty()) {
        problems.warn(
            ("'%s' is read as radar, though it also holds wind or humidity. To use those, give it"
                    + " as 'nwp' or in 'nwpFolder', or put it in a folder named nwp.")
                .formatted(file.name()));
      }
      store(file.name(), index);
      String folder = file.name().substring(0, file.name().lastIndexOf('/') + 1);
      found.accept(new FrameGroup(folder, radarGrid(index.grid()), index.times()), file);
    }
  }

  private void store(String file, RadarIndex index) throws IOException {
    int grid = radarGrid(index.grid());
    List<Entry> frames = framesByFile.computeIfAbsent(file, unused -> new ArrayList<>(1));
    long bytes = index.bytesToDecodeOneField() + BYTES_TO_STORE_A_CELL * index.grid().cells();
    for (Instant time : index.times()) {
      reserve.accept(bytes);
      problems.attempt(file, () -> frames.add(store(file, grid, time, index.read(time).dbz())));
    }
    index.warnings().forEach(problems::warn);
  }

  private Entry store(String file, int grid, Instant time, Field read) throws IOException {
    Field dbz = read;
    for (QualityControl filter : options.filters()) {
      dbz = filter.apply(dbz);
    }
    int seen = 0;
    int wet = 0;
    for (float value : dbz.values()) {
      seen += Float.isNaN(value) ? 0 : 1;
      wet += value >= ECHO_DBZ ? 1 : 0;
    }
    Written written = writer.append(dbz);
    return new Entry(
        file,
        grid,
        time,
        written.offset(),
        written.checksum(),
        (float) seen / dbz.values().length,
        (float) wet / Math.max(1, seen));
  }

  /** Replaces files that each hold one height by their column maximum. */
  private void joinHeights(Map<FrameGroup, List<SourceFile>> groups) throws IOException {
    for (List<SourceFile> files : groups.values()) {
      if (files.size() > 1) {
        try (RadarIndex index = InputReader.index(files, options)) {
          if (index.heights() > 1) {
            files.forEach(file -> framesByFile.remove(file.name()));
            store(files.get(0).name(), index);
          }
        }
      }
    }
  }

  private void storeNwp(String file, List<SourceFile> group, List<FrameSeries> allSeries)
      throws IOException {
    try (NwpIndex index = InputReader.indexNwp(group, options)) {
      for (Instant time : index.times()) {
        int[] wanted =
            allSeries.stream()
                .filter(series -> !time.isBefore(series.start().minus(NwpSeries.MARGIN)))
                .filter(series -> !time.isAfter(series.end().plus(NwpSeries.MARGIN)))
                .mapToInt(FrameSeries::grid)
                .distinct()
                .toArray();
        for (int radar : wanted) {
          reserve.accept(
              index.bytesToDecodeOneField()
                  + index.cellsFor(List.of(time), grids.get(radar)) * Float.BYTES);
          for (NwpField field : index.read(time, grids.get(radar))) {
            importedNwp.add(
                new ImportedNwp.Entry(
                    file,
                    field.variable(),
                    field.level(),
                    radar,
                    nwpGrids.computeIfAbsent(field.grid(), this::newGrid),
                    time.getEpochSecond(),
                    writer.append(field.values()).offset()));
          }
        }
      }
      index.warnings().forEach(problems::warn);
    }
  }

  private void deferNwp(SourceFile file, List<Instant> times) {
    if (times.isEmpty()) {
      throw new InputException("'%s': It holds no wind or humidity.".formatted(file.name()));
    }
    add(nwpFiles, times, file);
    awaited.add(file.path());
  }

  private boolean isSpent(SourceFile file) {
    return file.path().startsWith(scratch) && !awaited.contains(file.path());
  }

  private List<Instant> nwpTimes(SourceFile file) {
    try (NwpIndex index = InputReader.indexNwp(List.of(file), options)) {
      return index.times();
    }
  }

  private List<Instant> nwpTimesIfAny(SourceFile file) {
    try {
      return nwpTimes(file);
    } catch (InputException notNwp) {
      return List.of();
    }
  }

  /** A grid's index. Grids with the same cells share one, however their files describe them. */
  private int radarGrid(Grid grid) {
    Integer known = radarGrids.get(grid);
    if (known == null) {
      known =
          radarGrids.entrySet().stream()
              .filter(other -> RadarIndex.coincide(other.getKey(), grid))
              .findFirst()
              .map(Map.Entry::getValue)
              .orElseGet(() -> newGrid(grid));
      radarGrids.put(grid, known);
    }
    return known;
  }

  private int newGrid(Grid grid) {
    grids.add(grid);
    return grids.size() - 1;
  }

  /** Makes a name unique, since uploads from different folders can share one. */
  private String unique(String name) {
    String unique = name;
    for (int copy = 2; !names.add(unique); copy++) {
      unique = "upload-" + copy + "/" + name;
    }
    return unique;
  }

  private static <K> void add(Map<K, List<SourceFile>> groups, K key, SourceFile file) {
    groups.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(file);
  }
}
