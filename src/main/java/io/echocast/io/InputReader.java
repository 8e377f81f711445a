package io.echocast.io;

import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.SourceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads files outside a web request, where no memory has to be reserved. Formats and compression
 * are recognised by content. Any fault of a file is an {@link io.echocast.grid.InputException} that
 * names it.
 */
public final class InputReader {
  private InputReader() {}

  /** Decodes what one nowcast needs: the latest frames, and the NWP fields that go with them. */
  public static DecodedInput read(
      List<SourceFile> radar, List<SourceFile> nwp, ReadOptions options) {
    return read(InputFiles.of(radar, nwp), options);
  }

  /** The same, for files or a request's body. */
  public static DecodedInput read(InputFiles sources, ReadOptions options) {
    try (OpenedFiles files = OpenedFiles.openForNowcast(sources, options)) {
      return new NowcastSelection(files).decode();
    }
  }

  /** Lists the frames of a radar file, or of an archive of them on one grid. */
  public static RadarIndex index(SourceFile source, ReadOptions options) {
    return index(List.of(source), options);
  }

  /** Lists the frames of radar files on one grid. */
  public static RadarIndex index(List<SourceFile> sources, ReadOptions options) {
    return OpenedFiles.open(InputFiles.of(sources, List.of()), options)
        .closeOnFailure(OpenedFiles::radarIndex);
  }

  /** Lists the times of NWP files. */
  public static NwpIndex indexNwp(List<SourceFile> sources, ReadOptions options) {
    return OpenedFiles.open(InputFiles.of(List.of(), sources), options)
        .closeOnFailure(OpenedFiles::nwpIndex);
  }

  /**
   * Unpacks the sources, so that their files can be indexed one by one. Unpacked files are written
   * to {@code folder} under generated names, and the caller removes them. A source that is not
   * packed is returned as it is.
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
}
