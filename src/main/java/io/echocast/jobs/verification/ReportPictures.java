package io.echocast.jobs.verification;

import io.echocast.grid.Field;
import io.echocast.io.write.Palette;
import io.echocast.io.write.PngWriter;
import io.echocast.products.gridded.Product;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;

/** The panels of a report's pictures, as PNG files in its job's folder. */
record ReportPictures(Path folder) {
  /** The leads that are drawn, in steps. The last is one that even a 29-frame event observes. */
  static final List<Integer> LEADS = List.of(5, 10, 15, 19);

  /** The row of the observations; the methods follow in the report's order. */
  static final int OBSERVED = 0;

  static final Palette PALETTE = Product.REFLECTIVITY.palette(Palette.Style.STANDARD);

  private static final int LONGEST_SIDE = 512;

  /** Column 0 is the reference time, and the others are {@link #LEADS}. */
  void write(int picture, int row, int column, Field dbz) throws IOException {
    try (OutputStream out = Files.newOutputStream(file(picture, row, column))) {
      PngWriter.write(thinned(dbz), PALETTE, out);
    }
  }

  String dataUri(int picture, int row, int column) throws IOException {
    byte[] png = Files.readAllBytes(file(picture, row, column));
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
  }

  private Path file(int picture, int row, int column) {
    return folder.resolve("picture-" + picture + "-" + row + "-" + column + ".png");
  }

  private static Field thinned(Field field) {
    int every = (Math.max(field.rows(), field.columns()) - 1) / LONGEST_SIDE + 1;
    Field thin = Field.filled((field.rows() - 1) / every + 1, (field.columns() - 1) / every + 1, 0);
    for (int i = 0; i < thin.values().length; i++) {
      thin.values()[i] = field.at(i / thin.columns() * every, i % thin.columns() * every);
    }
    return thin;
  }
}
