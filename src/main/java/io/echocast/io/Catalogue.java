package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.NwpField;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** The files of one request, unpacked and opened under shared limits, with nothing decoded yet. */
final class Catalogue {
  /** The worst case is a field that cannot be decoded in part, such as one in JPEG 2000. */
  private static final int BYTES_TO_DECODE_A_CELL = 16;

  /** A value in JSON takes two characters or more, and four bytes once it is read. */
  private static final int BYTES_TO_HOLD_A_CHARACTER = 2;

  final List<Opened<RadarFile>> radar = new ArrayList<>();
  final List<Opened<NwpFile>> nwp = new ArrayList<>();
  final Warnings warnings = new Warnings();
  private final ReadOptions options;
  private final Scratch scratch;
  private final Unpacker unpacker;
  private long kept;
  private long passing;

  Catalogue(ReadOptions options, Scratch scratch) {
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
  void addRadar(List<Source> sources, boolean json, BiConsumer<Long, Long> check) {
    unpacker.unpack(
        sources,
        check,
        source -> {
          Reading reading = new Reading(source, options, warnings);
          admitOpening(reading, json);
          RadarFile file = reading.guarded(() -> openRadar(reading, json));
          check.accept((long) file.grid().rows(), (long) file.grid().columns());
          admitDecoding(file.grid());
          radar.add(new Opened<>(reading, file));
        });
  }

  void addRadar(List<Source> sources) {
    addRadar(sources, false, (rows, columns) -> {});
  }

  /** Adds a bare body, which as JSON may hold only NWP fields. */
  void addAnyBody(Source body) {
    Reading reading = new Reading(body, options, warnings);
    admitOpening(reading, false);
    JsonBody.Content content =
        reading.guarded(
            () ->
                Signature.of(body.path()) == Signature.JSON
                    ? JsonBody.read(reading)
                    : new JsonBody.Content(null, null));
    if (content.radar() == null && content.nwp() == null) {
      addRadar(List.of(body), true, (rows, columns) -> {});
    }
    if (content.radar() != null) {
      checkOnEarth(content.radar().grid());
      radar.add(new Opened<>(reading, content.radar()));
    }
    if (content.nwp() != null) {
      nwp.add(new Opened<>(reading, content.nwp()));
    }
  }

  void addNwp(List<Source> sources) {
    unpacker.unpack(
        sources,
        source -> {
          // The user's CRS is the radar's.
          Reading reading = new Reading(source, options.with("crs", ""), warnings);
          admitOpening(reading, false);
          NwpFile file = reading.guarded(() -> openNwp(reading));
          file.slices().stream().map(NwpFile.Slice::grid).distinct().forEach(this::admitDecoding);
          nwp.add(new Opened<>(reading, file));
        });
  }

  /** Asks for the heap that a nowcast from these frames needs, beside NWP fields in hand. */
  void admit(Demand.Frames frames, List<NwpField> fields) {
    long decoded = fields.stream().mapToLong(field -> field.grid().cells()).sum() * Float.BYTES;
    options.admit(new Demand(kept + decoded > 0, kept + decoded, passing, frames));
  }

  /** JSON is read whole as it is opened. Of any other file, only the header is. */
  private void admitOpening(Reading reading, boolean json) {
    long text =
        reading.guarded(
            () -> isJson(Signature.of(reading.path()), json) ? Files.size(reading.path()) : 0);
    boolean holding = kept > 0;
    kept += BYTES_TO_HOLD_A_CHARACTER * text;
    options.admit(new Demand(holding, kept, passing, null));
  }

  private void admitDecoding(Grid grid) {
    passing = Math.max(passing, (long) BYTES_TO_DECODE_A_CELL * grid.cells());
    options.admit(new Demand(kept > 0, kept, passing, null));
  }

  private static boolean isJson(Signature signature, boolean sentAsJson) {
    return signature == Signature.JSON || (sentAsJson && signature == Signature.UNKNOWN);
  }

  /** The radar files' frames, with the times that their names or the user give. */
  RadarIndex radarIndex() {
    return new RadarIndex(ScanTimes.complete(radar, options), options, warnings, scratch);
  }

  private RadarFile openRadar(Reading reading, boolean json) throws IOException {
    Signature signature = Signature.of(reading.path());
    RadarFile file;
    if (isJson(signature, json)) {
      JsonBody.Content content = JsonBody.read(reading);
      file = content.radar();
      if (file == null) {
        throw new InputException("It has no \"radar\" frames. GET /sample gives a body to follow.");
      }
      if (content.nwp() != null) {
        nwp.add(new Opened<>(reading, content.nwp()));
      }
    } else {
      file = Formats.radar(reading, signature);
    }
    checkOnEarth(file.grid());
    return file;
  }

  private static NwpFile openNwp(Reading reading) throws IOException {
    Signature signature = Signature.of(reading.path());
    NwpFile file =
        signature == Signature.JSON
            ? JsonBody.read(reading).nwp()
            : Formats.nwp(reading, signature);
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
