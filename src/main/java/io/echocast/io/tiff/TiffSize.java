package io.echocast.io.tiff;

import static io.echocast.io.tiff.TiffDirectory.BITS;
import static io.echocast.io.tiff.TiffDirectory.HEIGHT;
import static io.echocast.io.tiff.TiffDirectory.SAMPLES;
import static io.echocast.io.tiff.TiffDirectory.STRIP_BYTES;
import static io.echocast.io.tiff.TiffDirectory.STRIP_OFFSETS;
import static io.echocast.io.tiff.TiffDirectory.TILE_BYTES;
import static io.echocast.io.tiff.TiffDirectory.TILE_HEIGHT;
import static io.echocast.io.tiff.TiffDirectory.TILE_OFFSETS;
import static io.echocast.io.tiff.TiffDirectory.TILE_WIDTH;
import static io.echocast.io.tiff.TiffDirectory.WIDTH;

import io.echocast.grid.LimitException;
import io.echocast.io.format.DeclaredSize;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Works out how large a TIFF that is still being unpacked can be, from the directories so far. */
final class TiffSize {
  private TiffSize() {}

  static DeclaredSize soFar(ReadContext context) throws IOException {
    List<TiffDirectory> pages = TiffDirectory.readAvailable(context.path());
    TiffDirectory main = pages.get(0);
    if (main.start > Float.BYTES * context.limits().cells()) {
      throw new LimitException(
          "It is compressed, and its TIFF directory lies past the size that echocast.limits.cells allows. Send it uncompressed.");
    }
    if (!main.has(WIDTH)) {
      // The directory is damaged, or it is still to come and nothing can be said before it.
      return DeclaredSize.soFar(Math.max(1, main.start), 0, 0);
    }
    long rows = main.integer(HEIGHT, 0);
    long columns = main.integer(WIDTH, 0);
    double pixels =
        ((double) rows + main.integer(TILE_HEIGHT, 0))
            * ((double) columns + main.integer(TILE_WIDTH, 0));
    // Twice the plain image leaves room for overviews, a mask, and compression that expands.
    double image =
        2 * pixels * main.integer(SAMPLES, 1) * main.integer(BITS, Double.SIZE) / Byte.SIZE;
    double most = main.start + main.tagBytes + image;
    double end = 1;
    double directories = 0;
    double stored = 0;
    for (TiffDirectory page : pages) {
      double[] offsets = page.numbers(page.has(TILE_WIDTH) ? TILE_OFFSETS : STRIP_OFFSETS);
      double[] lengths = page.numbers(page.has(TILE_WIDTH) ? TILE_BYTES : STRIP_BYTES);
      double directory = Math.max((double) page.start + page.tagBytes, page.pendingEnd);
      double blocks = 0;
      for (int i = 0; i < Math.min(offsets.length, lengths.length); i++) {
        blocks = Math.max(blocks, offsets[i] + lengths[i]);
      }
      stored += Arrays.stream(lengths).sum();
      if (Math.max(directory, blocks) > most || stored > image) {
        // Junk has been read as a directory, and what it points to is not part of the file.
        break;
      }
      directories = Math.max(directories, directory);
      // A block that was written again leaves a gap, but gaps do not outweigh the blocks.
      end = Math.max(end, Math.max(directories, Math.min(blocks, directories + 3 * stored)));
      if (!page.has(WIDTH)) {
        break;
      }
    }
    return DeclaredSize.soFar((long) end, rows, columns);
  }
}
