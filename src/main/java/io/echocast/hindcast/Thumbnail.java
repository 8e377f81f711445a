package io.echocast.hindcast;

import io.echocast.grid.Field;
import io.echocast.io.write.Palette;
import io.echocast.io.write.PngWriter;
import io.echocast.products.gridded.Product;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;

/** Small pictures of reflectivity, for showing forecasts beside their observations. */
public final class Thumbnail {
  public static final Palette PALETTE = Product.REFLECTIVITY.palette(Palette.Style.STANDARD);

  private Thumbnail() {}

  /** A PNG of every nth row and column, so that no side is longer than {@code pixels}. */
  public static byte[] png(Field dbz, int pixels) {
    int every = (Math.max(dbz.rows(), dbz.columns()) - 1) / pixels + 1;
    Field thin = Field.filled((dbz.rows() - 1) / every + 1, (dbz.columns() - 1) / every + 1, 0);
    for (int i = 0; i < thin.values().length; i++) {
      thin.values()[i] = dbz.at(i / thin.columns() * every, i % thin.columns() * every);
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      PngWriter.write(thin, PALETTE, png);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return png.toByteArray();
  }

  public static String dataUri(byte[] png) {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
  }
}
