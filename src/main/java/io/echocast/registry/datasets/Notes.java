package io.echocast.registry.datasets;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.registry.datasets.DatasetReport.SkippedFile;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What went wrong while an archive was read. One bad file does not stop the rest. */
final class Notes {
  private static final int MOST_WARNINGS = 30;

  /** Work on one file. */
  interface Step {
    void run() throws IOException;
  }

  private final Map<String, SkippedFile> skipped = new LinkedHashMap<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  /**
   * Notes the file as skipped if it is refused. A limit is the operator's to raise, and stops all.
   */
  void attempt(String file, Step step) throws IOException {
    try {
      step.run();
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
