package io.echocast.jobs.verification;

import io.echocast.grid.Field;
import io.echocast.hindcast.Thumbnail;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The panels of a report's pictures, as PNG files in its job's folder. */
record ReportPictures(Path folder) {
  /** The leads that are drawn, in steps. The last is one that even a 29-frame event observes. */
  static final List<Integer> LEADS = List.of(5, 10, 15, 19);

  /** The row of the observations; the methods follow in the report's order. */
  static final int OBSERVED = 0;

  private static final int LONGEST_SIDE = 512;

  /** Writes a row's panels for {@link #LEADS}, in the columns from 1. */
  void writeRow(int picture, int row, List<Field> leads) {
    for (int i = 0; i < LEADS.size(); i++) {
      write(picture, row, i + 1, leads.get(LEADS.get(i) - 1));
    }
  }

  /** Column 0 is the reference time. */
  void write(int picture, int row, int column, Field dbz) {
    try {
      Files.write(file(picture, row, column), Thumbnail.png(dbz, LONGEST_SIDE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String dataUri(int picture, int row, int column) throws IOException {
    return Thumbnail.dataUri(Files.readAllBytes(file(picture, row, column)));
  }

  private Path file(int picture, int row, int column) {
    return folder.resolve("picture-" + picture + "-" + row + "-" + column + ".png");
  }
}
