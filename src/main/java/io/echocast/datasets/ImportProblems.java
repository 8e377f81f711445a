package io.echocast.datasets;

import io.echocast.datasets.DatasetReport.SkippedFile;
import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What went wrong while an archive was read. One bad file does not stop the rest. */
final class ImportProblems {
  private static final int MOST_WARNINGS = 30;

  /** Work on one file. */
  interface FileAction {
    void run() throws IOException;
  }

  private final Map<String, SkippedFile> skipped = new LinkedHashMap<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  /**
   * Runs the action, and records the file as skipped if it is refused. Passing a size limit stops
   * the whole import, since the operator can raise it.
   */
  void attempt(String file, FileAction action) throws IOException {
    try {
      action.run();
    } catch (LimitException e) {
      throw e;
    } catch (InputException e) {
      skip(new SkippedFile(file, String.valueOf(e.getMessage())));
    }
  }

  void skip(SkippedFile file) {
    skipped.putIfAbsent(file.file(), file);
  }

  /** Of warnings that differ only in their numbers, the first is kept. */
  void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.putIfAbsent(warning.replaceAll("\\d+", ""), warning);
    }
  }

  List<SkippedFile> skipped() {
    return List.copyOf(skipped.values());
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
