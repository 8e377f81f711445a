package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.io.format.FileHead;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.NwpFile.Slice;
import io.echocast.io.format.RadarContent;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import io.echocast.io.format.VolumeFile;
import io.echocast.io.json.JsonBodyReader;
import io.echocast.io.mosaic.RadarVolume;
import io.echocast.io.mosaic.VolumeAssembly;
import io.echocast.io.mosaic.VolumeMosaic;
import io.echocast.io.mosaic.VolumeSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one request, unpacked and with their headers read. No values are decoded yet, so
 * they take little memory. Closing removes the temporary files.
 */
public final class OpenedFiles implements AutoCloseable {
  /** The worst case is a field that cannot be decoded in part, such as one in JPEG 2000. */
  private static final int BYTES_TO_DECODE_A_CELL = 16;

  final List<OpenedFile<RadarFile>> radar = new ArrayList<>();
  final List<VolumeSource> volumes = new ArrayList<>();
  final List<OpenedFile<NwpFile>> nwp = new ArrayList<>();
  final ReadWarnings warnings = new ReadWarnings();
  final ScratchFiles scratch = new ScratchFiles();
  private final ReadOptions options;

  private final boolean forNowcast;
  private final Unpacker unpacker;
  private final Set<Grid> checkedGrids = new HashSet<>();

  private OpenedFiles(ReadOptions options, boolean forNowcast) {
    this.options = options;
    this.forNowcast = forNowcast;
    unpacker = new Unpacker(scratch, options, warnings);
  }

  /** Opens files of any size within the limits. */
  public static OpenedFiles open(InputFiles sources, ReadOptions options) {
    return new OpenedFiles(options, false).add(sources);
  }

  /** As {@link #open}, but stops at the first radar file whose grid is too large to forecast. */
  public static OpenedFiles openForNowcast(InputFiles sources, ReadOptions options) {
    return new OpenedFiles(options, true).add(sources);
  }

  public ReadOptions options() {
    return options;
  }

  /** The heap that decoding any one of the fields may take. */
  public long bytesToDecodeOneField() {
    Stream<Grid> grids =
        Stream.concat(
            radar.stream().map(file -> file.content().grid()),
            nwp.stream().flatMap(file -> file.content().slices().stream()).map(Slice::grid));
    return bytesToDecode(grids, assembled(null));
  }

  static long bytesToDecode(Stream<Grid> grids, List<RadarVolume> volumes) {
    long volume = volumes.stream().mapToLong(RadarVolume::bytes).max().orElse(0);
    // Two frames are gridded at a time.
    return 2 * volume + BYTES_TO_DECODE_A_CELL * grids.mapToLong(Grid::cells).max().orElse(0);
  }

  /** The radar frames, with the times that the files, their names or the user give. */
  public RadarIndex radarIndex() {
    requireOneKindOfRadar();
    if (!volumes.isEmpty()) {
      return mosaicIndex(assembled(null));
    }
    if (options.cappi().isPresent() && !radar.isEmpty()) {
      warnings.accept("cappi applies only to radar volumes, and these files are on a grid.");
    }
    List<OpenedFile<RadarFile>> timed = ScanTimes.complete(ForecastFrames.leaveOut(radar), options);
    return new RadarIndex(timed.stream().map(GlobalGrid::centredOnBbox).toList(), this);
  }

  /**
   * The volumes, oldest first. {@code cycle} stands in for a {@code stepSeconds} that is not set.
   */
  List<RadarVolume> assembled(@Nullable Duration cycle) {
    return VolumeAssembly.of(volumes, options.step().orElse(cycle));
  }

  RadarIndex mosaicIndex(List<RadarVolume> all) {
    OpenedFile<RadarFile> mosaic = mosaic(VolumeMosaic.withReflectivity(all));
    VolumeMosaic.warnOfAbsentSites(mosaic.content().grid(), all, mosaic.context());
    return new RadarIndex(List.of(mosaic), all, this);
  }

  /** Some volumes as if they were one file of frames. */
  OpenedFile<RadarFile> mosaic(List<RadarVolume> all) {
    // The missing parameter is for gates. It must not make the cells beyond a radar's range dry.
    ReadContext context =
        new ReadContext(
            all.get(0).sources().get(0).context().source(),
            options.with("missing", ""),
            warnings,
            scratch);
    return new OpenedFile<>(context, VolumeMosaic.of(all, context));
  }

  /** Refuses a mixture, which cannot make one series of frames. */
  void requireOneKindOfRadar() {
    if (!volumes.isEmpty() && !radar.isEmpty()) {
      throw new InputException(
          "'%s': It is a radar volume, and '%s' is on a grid. Send only one of the two kinds."
              .formatted(
                  volumes.get(0).context().source().name(),
                  radar.get(0).context().source().name()));
    }
  }

  NwpIndex nwpIndex() {
    return new NwpIndex(nwp, this);
  }

  /** Calls {@code next}, and closes these files if it fails. */
  <T> T closeOnFailure(Function<OpenedFiles, T> next) {
    try {
      return next.apply(this);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private OpenedFiles add(InputFiles sources) {
    return closeOnFailure(
        files -> {
          unpacker.unpack(
              sources.radar(), this::checkNowcastSize, file -> addRadar(file, sources.isBody()));
          unpacker.unpack(sources.nwp(), this::addNwp);
          return files;
        });
  }

  private void addRadar(SourceFile source, boolean isBody) {
    ReadContext context = new ReadContext(source, options, warnings, scratch);
    RadarContent content = context.guarded(() -> readRadar(context, isBody)).orElse(null);
    if (content instanceof VolumeFile volume) {
      volumes.add(context.guarded(() -> new VolumeSource(context, volume)));
      options.limits().checkFrames(volumes.size());
    } else if (content instanceof RadarFile file) {
      context.guarded(() -> checkGrid(file));
      checkNowcastSize(file.grid().rows(), file.grid().columns());
      radar.add(new OpenedFile<>(context, file));
    }
  }

  /**
   * JSON is the one format that holds NWP fields beside its frames, and a body that is sent to a
   * feed may hold only those. A body in no known format is read as JSON, to say what is wrong.
   */
  private Optional<RadarContent> readRadar(ReadContext context, boolean isBody) throws IOException {
    String head = FileHead.text(context.path());
    boolean unknownBody = isBody && !head.isEmpty() && UnreadFormats.refusal(head).isEmpty();
    if (!Formats.find(head).map(JsonBodyReader.FORMAT::equals).orElse(unknownBody)) {
      return Optional.of(Formats.readRadar(context));
    }
    JsonBodyReader.Content content = JsonBodyReader.read(context);
    if (content.nwp() != null) {
      nwp.add(new OpenedFile<>(context, checkGrids(content.nwp())));
    }
    return isBody && !forNowcast && content.nwp() != null
        ? Optional.ofNullable(content.radar())
        : Optional.of(content.requireRadar());
  }

  /** Opens a plain file of sweeps that is not among the sources; empty if it cannot be read. */
  Optional<VolumeSource> openVolume(SourceFile source) {
    ReadContext context = new ReadContext(source, options, warnings, scratch);
    try {
      return context.guarded(() -> Formats.readRadar(context)) instanceof VolumeFile volume
          ? Optional.of(new VolumeSource(context, volume))
          : Optional.empty();
    } catch (InputException | UncheckedIOException unreadable) {
      warnings.accept("The earlier file '" + source.name() + "' cannot be read, and is left out.");
      return Optional.empty();
    }
  }

  private void addNwp(SourceFile source) {
    // The crs parameter describes the radar files only.
    ReadContext context = new ReadContext(source, options.with("crs", ""), warnings, scratch);
    nwp.add(new OpenedFile<>(context, context.guarded(() -> checkGrids(Formats.readNwp(context)))));
  }

  private void checkNowcastSize(long rows, long columns) {
    if (forNowcast && options.bbox().isEmpty()) {
      options.limits().checkNowcastCells(rows, columns);
    }
  }

  /** Refuses a grid that cannot be placed on the Earth, which means a wrong projection or unit. */
  private RadarFile checkGrid(RadarFile file) {
    double metres = file.grid().resolution();
    if (!(metres >= 1 && metres <= 300_000)) {
      throw new InputException(
          "Its grid cannot be placed on the Earth with cells from 1 m to 300 km. Check its"
              + " projection and the units of its coordinates, or set crs.");
    }
    if (checkedGrids.add(file.grid())) {
      file.grid().checkRoundTrip();
    }
    return file;
  }

  private NwpFile checkGrids(NwpFile file) {
    file.slices().stream().map(Slice::grid).filter(checkedGrids::add).forEach(Grid::checkRoundTrip);
    return file;
  }

  @Override
  public void close() {
    scratch.close();
  }
}
