package io.echocast.io;

import io.echocast.io.format.SourceFile;
import java.util.List;

/**
 * The files that a user sent. Any of them may be compressed, or an archive.
 *
 * @param isBody whether the one radar file is a request's whole body, and not a part of a form
 */
public record InputFiles(List<SourceFile> radar, List<SourceFile> nwp, boolean isBody) {
  public static InputFiles of(List<SourceFile> radar, List<SourceFile> nwp) {
    return new InputFiles(radar, nwp, false);
  }

  public static InputFiles ofBody(SourceFile body) {
    return new InputFiles(List.of(body), List.of(), true);
  }
}
