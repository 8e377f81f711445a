package io.echocast.io;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The files of one request, unpacked and opened under shared limits, with nothing decoded yet. */
final class Catalogue {
  final List<Opened<RadarFile>> radar = new ArrayList<>();
  final List<Opened<NwpFile>> nwp = new ArrayList<>();
  final Warnings warnings = new Warnings();
  private final ReadOptions options;
  private final Scratch scratch;
  private final Unpacker unpacker;

  Catalogue(ReadOptions options, Scratch scratch) {
    this.options = options;
    this.scratch = scratch;
    unpacker = new Unpacker(scratch, options, warnings);
  }

  /**
   * Adds radar files. A JSON one may bring its NWP fields along.
   *
   * @param json whether they were sent as JSON, so that a fault is told in JSON's terms
   * @param check sees each file's grid, and may refuse it before the next file is unpacked
   */
  void addRadar(List<Source> sources, boolean json, Consumer<Grid> check) {
    unpacker.unpack(
        sources,
        source -> {
          Reading reading = new Reading(source, options, warnings);
          RadarFile file = reading.guarded(() -> openRadar(reading, json));
          check.accept(file.grid());
          radar.add(new Opened<>(reading, file));
        });
  }

  void addRadar(List<Source> sources) {
    addRadar(sources, false, grid -> {});
  }

  /** Adds a bare body, which as JSON may hold only NWP fields. */
  void addAnyBody(Source body) {
    Reading reading = new Reading(body, options, warnings);
    JsonBody.Content content =
        reading.guarded(
            () ->
                Signature.of(body.path()) == Signature.JSON
                    ? JsonBody.read(reading)
                    : new JsonBody.Content(null, null));
    if (content.radar() == null && content.nwp() == null) {
      addRadar(List.of(body), true, grid -> {});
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
          nwp.add(new Opened<>(reading, reading.guarded(() -> openNwp(reading))));
        });
  }

  /** The radar files' frames, with the times that their names or the user give. */
  RadarIndex radarIndex() {
    return new RadarIndex(ScanTimes.complete(radar, options), options, warnings, scratch);
  }

  private RadarFile openRadar(Reading reading, boolean json) throws IOException {
    Signature signature = Signature.of(reading.path());
    RadarFile file;
    if (signature == Signature.JSON || (json && signature == Signature.UNKNOWN)) {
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
