package io.echocast.io.tiff;

import io.echocast.grid.InputException;
import io.echocast.io.array.NumberType;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The tags of the main image of a TIFF or BigTIFF file. */
final class TiffDirectory {
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int STRIP_OFFSETS = 273;
  static final int SAMPLES = 277;
  static final int STRIP_ROWS = 278;
  static final int STRIP_BYTES = 279;
  static final int PLANAR = 284;
  static final int DATE_TIME = 306;
  static final int PREDICTOR = 317;
  static final int TILE_WIDTH = 322;
  static final int TILE_HEIGHT = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTES = 325;
  static final int SAMPLE_FORMAT = 339;
  static final int GDAL_METADATA = 42112;
  static final int GDAL_NO_DATA = 42113;

  private record Tag(int type, ByteBuffer bytes) {}

  /** The bytes in a value of each of TIFF's types; 0 for codes that it does not have. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int SUBFILE_TYPE = 254;
  private static final int MASK = 4;
  private static final int MOST_TAG_BYTES = 32 << 20;
  private static final int MOST_PAGES = 32;

  final ByteOrder order;

  /** Where the directory is in the file. */
  long start;

  /** The bytes in the values of all its tags. */
  long tagBytes;

  /** In a file of which only the start exists: where the values that are not there yet end. */
  double pendingEnd;

  private final boolean big;
  private final Map<Integer, Tag> tags = new HashMap<>();
  private long next;
  private boolean partial;

  private TiffDirectory(ByteOrder order, boolean big) {
    this.order = order;
    this.big = big;
  }

  static TiffDirectory read(Path path, Consumer<String> warnings) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      TiffDirectory main = locate(file);
      main.load(file, main.start);
      long next = main.next;
      for (int page = 0; next != 0 && page < MOST_PAGES; page++) {
        TiffDirectory other = new TiffDirectory(main.order, main.big);
        other.load(file, next);
        next = other.next;
        if (other.integer(SUBFILE_TYPE, 0) == MASK) {
          warnings.accept("The GeoTIFF's mask is not read. Mark no data by a no-data value.");
        } else if ((other.integer(SUBFILE_TYPE, 0) & 1) == 0) {
          throw new InputException(
              "It has several pages. Write them as bands, or as one file each.");
        }
      }
      return main;
    }
  }

  /**
   * The directories of a file of which only the start may exist yet. Tags whose values are not
   * there are left out. The last directory has no tags if it is not there, or is damaged.
   */
  static List<TiffDirectory> readAvailable(Path path) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      List<TiffDirectory> pages = new ArrayList<>();
      TiffDirectory page = locate(file);
      do {
        pages.add(page);
        page.partial = true;
        try {
          page.load(file, page.start);
        } catch (IOException | InputException | ArithmeticException unreadable) {
          page.tags.clear();
        }
        long next = page.next;
        page = new TiffDirectory(page.order, page.big);
        page.start = next;
      } while (page.start != 0 && pages.size() <= MOST_PAGES);
      return pages;
    }
  }

  private static TiffDirectory locate(RandomAccessFile file) throws IOException {
    ByteOrder order = file.read() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    ByteBuffer header = bytes(file, 0, 16, order);
    TiffDirectory main = new TiffDirectory(order, header.getShort(2) == '+');
    main.start = main.offset(header, main.big ? 8 : 4);
    return main;
  }

  private void load(RandomAccessFile file, long at) throws IOException {
    int word = big ? 8 : 4;
    ByteBuffer head = bytes(file, at, big ? 8 : 2, order);
    int count = (big ? (int) head.getLong(0) : head.getShort(0)) & 0xffff;
    int entrySize = 4 + 2 * word;
    ByteBuffer entries = bytes(file, at + head.limit(), count * entrySize + word, order);
    for (int entry = 0; entry < count * entrySize; entry += entrySize) {
      int type = entries.getShort(entry + 2) & 0xffff;
      if (type >= SIZES.length || SIZES[type] == 0) {
        continue;
      }
      long length = Math.multiplyExact(offset(entries, entry + 4), SIZES[type]);
      tagBytes += length;
      if (length < 0 || length > MOST_TAG_BYTES || tagBytes > MOST_TAG_BYTES) {
        throw new IOException("Tags of " + tagBytes + " bytes");
      }
      int value = entry + 4 + word;
      if (partial && length > word && offset(entries, value) > file.length() - length) {
        pendingEnd = Math.max(pendingEnd, (double) offset(entries, value) + length);
        continue;
      }
      tags.put(
          entries.getShort(entry) & 0xffff,
          new Tag(
              type,
              length <= word
                  ? entries.slice(value, (int) length).order(order)
                  : bytes(file, offset(entries, value), (int) length, order)));
    }
    next = offset(entries, count * entrySize);
  }

  private long offset(ByteBuffer bytes, int at) {
    return big ? bytes.getLong(at) : Integer.toUnsignedLong(bytes.getInt(at));
  }

  private static ByteBuffer bytes(RandomAccessFile file, long at, int length, ByteOrder order)
      throws IOException {
    if (at < 0 || at > file.length() - length) {
      throw ReadContext.truncated();
    }
    byte[] bytes = new byte[length];
    file.seek(at);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(order);
  }

  boolean has(int id) {
    return tags.containsKey(id);
  }

  /** A tag's numbers; empty if it is absent. */
  double[] numbers(int id) {
    Tag tag = tags.get(id);
    if (tag == null) {
      return new double[0];
    }
    NumberType type =
        switch (tag.type()) {
          case 11 -> NumberType.F32;
          case 12 -> NumberType.F64;
          default -> NumberType.integer(SIZES[tag.type()], false);
        };
    double[] numbers = new double[tag.bytes().limit() / type.size];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = type.get(tag.bytes(), i * type.size);
    }
    return numbers;
  }

  long integer(int id, long fallback) {
    double[] numbers = numbers(id);
    return numbers.length == 0 ? fallback : (long) numbers[0];
  }

  /** A tag's text; "" if it is absent. */
  String text(int id) {
    Tag tag = tags.get(id);
    return tag == null
        ? ""
        : StandardCharsets.UTF_8.decode(tag.bytes().duplicate()).toString().replace("\0", "");
  }
}
