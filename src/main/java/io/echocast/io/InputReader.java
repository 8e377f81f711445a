package io.echocast.io;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.ScanTimeline;
import io.echocast.io.format.MemoryDemand;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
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
  public static DecodedInput read(
      List<SourceFile> radar, List<SourceFile> nwp, ReadOptions options) {
    return decode(radar, false, nwp, options);
  }

  /** As {@link #read}, for a request's JSON body. */
  public static DecodedInput readJson(SourceFile body, ReadOptions options) {
    return decode(List.of(body), true, List.of(), options);
  }

  /** Lists the frames of a radar file, or of an archive of them on one grid. */
  public static RadarIndex index(SourceFile source, ReadOptions options) {
    return index(List.of(source), options);
  }

  /** Lists the frames of radar files on one grid. */
  public static RadarIndex index(List<SourceFile> sources, ReadOptions options) {
    return owning(
        new ScratchFiles(),
        scratch -> {
          OpenedFiles files = new OpenedFiles(options, scratch);
          files.addRadar(sources);
          return files.radarIndex();
        });
  }

  /** Lists the times of NWP files. */
  public static NwpIndex indexNwp(List<SourceFile> sources, ReadOptions options) {
    return owning(
        new ScratchFiles(),
        scratch -> {
          OpenedFiles files = new OpenedFiles(options, scratch);
          files.addNwp(sources);
          return new NwpIndex(files.nwp, options, files.warnings, scratch);
        });
  }

  /**
   * The plain files in the sources, to be indexed one by one. Those that were packed are written to
   * {@code folder}, under made-up names, and are the caller's to remove; a plain source stands for
   * itself.
   */
  public static List<SourceFile> unpack(
      List<SourceFile> sources, Path folder, ReadOptions options, Consumer<String> warnings) {
    try (ScratchFiles scratch = new ScratchFiles(folder)) {
      List<SourceFile> plain = new ArrayList<>();
      new Unpacker(scratch, options, warnings).unpack(sources, plain::add);
      scratch.keep(plain.stream().map(SourceFile::path).toList());
      return plain;
    }
  }

  private static DecodedInput decode(
      List<SourceFile> radarFiles, boolean json, List<SourceFile> nwpFiles, ReadOptions options) {
    try (ScratchFiles scratch = new ScratchFiles()) {
      OpenedFiles files = new OpenedFiles(options, scratch);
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
      ScanTimeline timeline = ScanTimeline.of(radar.times(), options.step().orElse(null));
      timeline.warnings().forEach(files.warnings);
      GridWindow window = radar.window(timeline.step());
      options.limits().checkNowcastCells(window.rows(), window.columns());
      Grid grid = window.cut(radar.wholeGrid());
      MemoryDemand.Frames size =
          new MemoryDemand.Frames(timeline.times().size(), grid.rows(), grid.columns());
      files.admit(size, List.of());
      List<NwpField> nwp =
          new NwpIndex(files.nwp, options, files.warnings, scratch).readFor(timeline.times(), grid);
      if (nwp.isEmpty() && !files.nwp.isEmpty()) {
        files.warnings.accept("The NWP files hold no usable wind or humidity, and are left out.");
      }
      files.admit(size, nwp);
      // A box may be cut from frames that only just fit the heap, so it takes them one by one.
      List<Frame> frames = radar.read(timeline.scans(), window, options.bbox().isEmpty());
      return new DecodedInput(grid, frames, nwp, files.warnings.list());
    }
  }

  /** Makes something that will close the scratch files, and closes them if that fails. */
  private static <T> T owning(ScratchFiles scratch, Function<ScratchFiles, T> make) {
    try {
      return make.apply(scratch);
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }
}
