package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpField;
import io.echocast.io.format.FileSignature;
import io.echocast.io.format.MemoryDemand;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import io.echocast.io.json.JsonBodyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** The files of one request, unpacked and opened under shared limits, with nothing decoded yet. */
final class OpenedFiles {
  /** The worst case is a field that cannot be decoded in part, such as one in JPEG 2000. */
  private static final int BYTES_TO_DECODE_A_CELL = 16;

  /** A value in JSON takes two characters or more, and four bytes once it is read. */
  private static final int BYTES_TO_HOLD_A_CHARACTER = 2;

  final List<OpenedFile<RadarFile>> radar = new ArrayList<>();
  final List<OpenedFile<NwpFile>> nwp = new ArrayList<>();
  final ReadWarnings warnings = new ReadWarnings();
  private final ReadOptions options;
  private final ScratchFiles scratch;
  private final Unpacker unpacker;
  private long kept;
  private long passing;

  OpenedFiles(ReadOptions options, ScratchFiles scratch) {
    this.options = options;
    this.scratch = scratch;
    unpacker = new Unpacker(scratch, options, warnings);
  }

  /**
   * Adds radar files. A JSON one may bring its NWP fields along.
   *
   * @param json whether they were sent as JSON, so that a fault is told in JSON's terms
   * @param check sees each file's rows and columns, and may refuse it before the next file is
   *     unpacked
   */
  void addRadar(List<SourceFile> sources, boolean json, BiConsumer<Long, Long> check) {
    unpacker.unpack(
        sources,
        check,
        source -> {
          ReadContext context = new ReadContext(source, options, warnings);
          admitOpening(context, json);
          RadarFile file = context.guarded(() -> openRadar(context, json));
          check.accept((long) file.grid().rows(), (long) file.grid().columns());
          admitDecoding(file.grid());
          radar.add(new OpenedFile<>(context, file));
        });
  }

  void addRadar(List<SourceFile> sources) {
    addRadar(sources, false, (rows, columns) -> {});
  }

  /** Adds a bare body, which as JSON may hold only NWP fields. */
  void addAnyBody(SourceFile body) {
    ReadContext context = new ReadContext(body, options, warnings);
    admitOpening(context, false);
    JsonBodyReader.Content content =
        context.guarded(
            () ->
                FileSignature.of(body.path()) == FileSignature.JSON
                    ? JsonBodyReader.read(context)
                    : new JsonBodyReader.Content(null, null));
    if (content.radar() == null && content.nwp() == null) {
      addRadar(List.of(body), true, (rows, columns) -> {});
    }
    if (content.radar() != null) {
      checkOnEarth(content.radar().grid());
      radar.add(new OpenedFile<>(context, content.radar()));
    }
    if (content.nwp() != null) {
      nwp.add(new OpenedFile<>(context, content.nwp()));
    }
  }

  void addNwp(List<SourceFile> sources) {
    unpacker.unpack(
        sources,
        source -> {
          // The user's CRS is the radar's.
          ReadContext context = new ReadContext(source, options.with("crs", ""), warnings);
          admitOpening(context, false);
          NwpFile file = context.guarded(() -> openNwp(context));
          file.slices().stream().map(NwpFile.Slice::grid).distinct().forEach(this::admitDecoding);
          nwp.add(new OpenedFile<>(context, file));
        });
  }

  /** Asks for the heap that a nowcast from these frames needs, beside NWP fields in hand. */
  void admit(MemoryDemand.Frames frames, List<NwpField> fields) {
    long decoded = fields.stream().mapToLong(field -> field.grid().cells()).sum() * Float.BYTES;
    options.admit(new MemoryDemand(kept + decoded > 0, kept + decoded, passing, frames));
  }

  /** JSON is read whole as it is opened. Of any other file, only the header is. */
  private void admitOpening(ReadContext context, boolean json) {
    long text =
        context.guarded(
            () -> isJson(FileSignature.of(context.path()), json) ? Files.size(context.path()) : 0);
    boolean holding = kept > 0;
    kept += BYTES_TO_HOLD_A_CHARACTER * text;
    options.admit(new MemoryDemand(holding, kept, passing, null));
  }

  private void admitDecoding(Grid grid) {
    passing = Math.max(passing, (long) BYTES_TO_DECODE_A_CELL * grid.cells());
    options.admit(new MemoryDemand(kept > 0, kept, passing, null));
  }

  private static boolean isJson(FileSignature signature, boolean sentAsJson) {
    return signature == FileSignature.JSON || (sentAsJson && signature == FileSignature.UNKNOWN);
  }

  /** The radar files' frames, with the times that their names or the user give. */
  RadarIndex radarIndex() {
    return new RadarIndex(ScanTimes.complete(radar, options), options, warnings, scratch);
  }

  private RadarFile openRadar(ReadContext context, boolean json) throws IOException {
    FileSignature signature = FileSignature.of(context.path());
    RadarFile file;
    if (isJson(signature, json)) {
      JsonBodyReader.Content content = JsonBodyReader.read(context);
      file = content.radar();
      if (file == null) {
        throw new InputException("It has no \"radar\" frames. GET /sample gives a body to follow.");
      }
      if (content.nwp() != null) {
        nwp.add(new OpenedFile<>(context, content.nwp()));
      }
    } else {
      file = Formats.radar(context, signature);
    }
    checkOnEarth(file.grid());
    return file;
  }

  private static NwpFile openNwp(ReadContext context) throws IOException {
    FileSignature signature = FileSignature.of(context.path());
    NwpFile file =
        signature == FileSignature.JSON
            ? JsonBodyReader.read(context).nwp()
            : Formats.nwp(context, signature);
    if (file == null) {
      throw new InputException("It has no \"nwp\" fields. GET /sample gives a body to follow.");
    }
    return file;
  }

  /** Refuses a grid that no radar has, before its size in metres upsets what comes later. */
  private static void checkOnEarth(Grid grid) {
    double metres = grid.resolution();
    if (!(metres >= 1 && metres <= 300_000)) {
      throw new InputException(
          "Its grid cannot be placed on the Earth with cells from 1 m to 300 km. Check its"
              + " projection and the units of its coordinates, or set crs.");
    }
  }
}
