package io.echocast.io;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.NwpField;
import io.echocast.grid.Timeline;
import io.echocast.grid.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The way in for every file. Formats and packing are found from content. Whatever is wrong with a
 * file is an {@link io.echocast.grid.InputException} that names it.
 */
public final class InputReader {
  private InputReader() {}

  /** Decodes what one nowcast needs: the latest frames, and the NWP fields that go with them. */
  public static Inputs read(List<Source> radar, List<Source> nwp, ReadOptions options) {
    return decode(radar, false, nwp, options);
  }

  /** As {@link #read}, for a request's JSON body. */
  public static Inputs readJson(Source body, ReadOptions options) {
    return decode(List.of(body), true, List.of(), options);
  }

  /** Lists the frames of a radar file, or of an archive of them on one grid. */
  public static RadarIndex index(Source source, ReadOptions options) {
    return index(List.of(source), options);
  }

  /** Lists the frames of radar files on one grid. */
  public static RadarIndex index(List<Source> sources, ReadOptions options) {
    return owning(
        new Scratch(),
        scratch -> {
          Catalogue files = new Catalogue(options, scratch);
          files.addRadar(sources);
          return files.radarIndex();
        });
  }

  /** Lists the times of NWP files. */
  public static NwpIndex indexNwp(List<Source> sources, ReadOptions options) {
    return owning(
        new Scratch(),
        scratch -> {
          Catalogue files = new Catalogue(options, scratch);
          files.addNwp(sources);
          return new NwpIndex(files.nwp, options, files.warnings, scratch);
        });
  }

  /**
   * The plain files in the sources, to be indexed one by one. Those that were packed are written to
   * {@code folder}, under made-up names, and are the caller's to remove; a plain source stands for
   * itself.
   */
  public static List<Source> unpack(
      List<Source> sources, Path folder, ReadOptions options, Consumer<String> warnings) {
    try (Scratch scratch = new Scratch(folder)) {
      List<Source> plain = new ArrayList<>();
      new Unpacker(scratch, options, warnings).unpack(sources, plain::add);
      scratch.keep(plain.stream().map(Source::path).toList());
      return plain;
    }
  }

  private static Inputs decode(
      List<Source> radarFiles, boolean json, List<Source> nwpFiles, ReadOptions options) {
    try (Scratch scratch = new Scratch()) {
      Catalogue files = new Catalogue(options, scratch);
      files.addRadar(
          radarFiles,
          json,
          (rows, columns) -> {
            if (options.bbox().isEmpty()) {
              options.limits().checkNowcastCells(rows, columns);
            }
          });
      files.addNwp(nwpFiles);
      RadarIndex radar = files.radarIndex();
      Timeline timeline = Timeline.of(radar.times(), options.step().orElse(null));
      timeline.warnings().forEach(files.warnings);
      Window window = radar.window(timeline.step());
      options.limits().checkNowcastCells(window.rows(), window.columns());
      Grid grid = window.cut(radar.wholeGrid());
      Demand.Frames size = new Demand.Frames(timeline.times().size(), grid.rows(), grid.columns());
      files.admit(size, List.of());
      List<NwpField> nwp =
          new NwpIndex(files.nwp, options, files.warnings, scratch).readFor(timeline.times(), grid);
      if (nwp.isEmpty() && !files.nwp.isEmpty()) {
        files.warnings.accept("The NWP files hold no usable wind or humidity, and are left out.");
      }
      files.admit(size, nwp);
      // A box may be cut from frames that only just fit the heap, so it takes them one by one.
      List<Frame> frames = radar.read(timeline.scans(), window, options.bbox().isEmpty());
      return new Inputs(grid, frames, nwp, files.warnings.list());
    }
  }

  /** Makes something that will close the scratch files, and closes them if that fails. */
  private static <T> T owning(Scratch scratch, Function<Scratch, T> make) {
    try {
      return make.apply(scratch);
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }
}
