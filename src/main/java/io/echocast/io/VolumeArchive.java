package io.echocast.io;

import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.io.format.VolumeFile;
import io.echocast.io.mosaic.RadarVolume;
import io.echocast.io.mosaic.VolumeAssembly;
import io.echocast.io.mosaic.VolumeMosaic;
import io.echocast.io.mosaic.VolumeSource;
import io.echocast.polar.Coverage;
import io.echocast.polar.Sweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The radar volumes of an archive that is read file by file. A frame may need several files, so
 * only their headers are kept until all have been seen. A file is opened again when it is gridded.
 */
public final class VolumeArchive {
  private final ReadOptions options;
  private final ReadWarnings warnings = new ReadWarnings();
  private final List<VolumeSource> sources = new ArrayList<>();

  public VolumeArchive(ReadOptions options) {
    this.options = options;
  }

  /**
   * Lists the frames of a file on a grid. A file of sweeps is kept for {@link #mosaics} instead.
   *
   * @param original where the file can be read later, plain or compressed
   */
  public Optional<RadarIndex> indexOrKeep(SourceFile file, Path original) {
    OpenedFiles opened = OpenedFiles.open(InputFiles.of(List.of(file), List.of()), options);
    if (opened.volumes.isEmpty()) {
      return Optional.of(opened.closeOnFailure(OpenedFiles::radarIndex));
    }
    try (opened) {
      opened.warnings.list().forEach(warnings);
      SourceFile lasting = new SourceFile(file.name(), original);
      sources.add(
          new VolumeSource(
              new ReadContext(lasting, options, warnings, opened.scratch),
              opened.volumes.get(0).content().withReader(wanted -> read(lasting, wanted))));
      return Optional.empty();
    }
  }

  private List<Sweep> read(SourceFile file, List<VolumeFile.SweepHeader> wanted)
      throws IOException {
    try (OpenedFiles opened = OpenedFiles.open(InputFiles.of(List.of(file), List.of()), options)) {
      return opened.volumes.get(0).content().reader().read(wanted);
    }
  }

  /** One mosaic for each network of radars whose ranges overlap, by a name that lists them. */
  public Map<String, Supplier<RadarIndex>> mosaics() {
    List<RadarVolume> volumes = VolumeAssembly.of(sources, options.step().orElse(null));
    List<List<Coverage>> networks = new ArrayList<>();
    for (Coverage radar : VolumeMosaic.widest(volumes)) {
      List<Coverage> joined = new ArrayList<>(List.of(radar));
      networks.removeIf(other -> other.stream().anyMatch(radar::overlaps) && joined.addAll(other));
      networks.add(joined);
    }
    Map<String, Supplier<RadarIndex>> mosaics = new LinkedHashMap<>();
    for (List<Coverage> network : networks) {
      Set<String> keys = network.stream().map(r -> r.site().key()).collect(Collectors.toSet());
      List<RadarVolume> own = volumes.stream().filter(v -> keys.contains(v.site().key())).toList();
      mosaics.put(
          "volumes of " + ReadContext.list(new TreeSet<>(keys)).replace('/', ' '),
          () -> OpenedFiles.open(InputFiles.of(List.of(), List.of()), options).mosaicIndex(own));
    }
    return mosaics;
  }

  /** What reading the volumes has turned up so far. */
  public List<String> warnings() {
    return warnings.list();
  }
}
