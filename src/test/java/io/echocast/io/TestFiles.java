package io.echocast.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Small files in the binary formats, laid out byte by byte from their specifications. */
public final class TestFiles {
  /** Wraps a stream in a compressor. */
  public interface Compressor {
    OutputStream around(OutputStream out) throws IOException;
  }

  private TestFiles() {}

  public static byte[] compressed(Compressor compressor, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = compressor.around(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  public static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
        ZipEntry header = new ZipEntry(entry.getKey());
        header.setTime(0);
        out.putNextEntry(header);
        out.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] tar(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
        TarArchiveEntry header = new TarArchiveEntry(entry.getKey(), true);
        header.setSize(entry.getValue().length);
        header.setModTime(0);
        out.putArchiveEntry(header);
        out.write(entry.getValue());
        out.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  /**
   * A MOC mosaic of 0.01 degrees south-east of 40 N, 116 E, in tenths of a dBZ, scanned at 16:00
   * plus {@code minute} Beijing time on 25 September 2024.
   *
   * @param compressor null for a plain body
   */
  public static byte[] moc(int minute, int rows, int columns, Compressor compressor, int... cells)
      throws IOException {
    ByteBuffer raw = little(2 * cells.length);
    Arrays.stream(cells).forEach(cell -> raw.putShort((short) cell));
    byte[] body = compressor == null ? raw.array() : compressed(compressor, raw.array());
    ByteBuffer file =
        little(256 + body.length).put(0, "MOC".getBytes(UTF_8)).put(16, "CREF".getBytes(UTF_8));
    shorts(file.position(96).putInt(28_800), 2024, 9, 25, 16, minute, 0);
    file.position(124)
        .putInt(40_000 - 10 * rows)
        .putInt(116_000)
        .putInt(40_000)
        .putInt(116_000 + 10 * columns);
    file.position(148).putInt(columns).putInt(rows).putInt(100).putInt(100);
    file.putShort(166, (short) (compressor == null ? 0 : 1))
        .putInt(172, raw.limit())
        .putShort(176, (short) 10);
    return file.put(256, body).array();
  }

  /** A SWAN mosaic of 2 x 3 bytes a level from 40 N, 116 E, at 16:06 on 25 September 2024. */
  static byte[] swan(int... cells) {
    ByteBuffer file = little(1024 + cells.length);
    file.put(0, "diamond 131 组合反射率".getBytes(Charset.forName("GBK")))
        .put(50, "SWAN".getBytes(UTF_8));
    shorts(file.position(66), 2024, 9, 25, 16, 6, 6, 3, 2, cells.length / 6);
    file.putFloat(88, 116)
        .putFloat(92, 40)
        .putFloat(104, 0.01f)
        .putFloat(108, 0.01f)
        .position(1024);
    Arrays.stream(cells).forEach(cell -> file.put((byte) cell));
    return file.array();
  }

  /**
   * An MRMS composite of 2 x 3 cells from 40 N, 100 W, PNG-packed in tenths of a dBZ above -999.
   */
  static byte[] mrms(double... dbz) throws IOException {
    BufferedImage image = new BufferedImage(3, 2, BufferedImage.TYPE_USHORT_GRAY);
    image
        .getRaster()
        .setPixels(0, 0, 3, 2, Arrays.stream(dbz).map(v -> Math.rint(v * 10 + 9990)).toArray());
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    return grib(209, 10, 0, 0, packing(41, -9990, 16, 0), png.toByteArray());
  }

  /** Composite reflectivity on the same cells, in the order of a scanning mode, in whole dBZ. */
  static byte[] simpleGrib(int scan, int... dbz) {
    ByteBuffer data = ByteBuffer.allocate(12);
    Arrays.stream(dbz).forEach(value -> data.putShort((short) (10 * value)));
    return grib(0, 16, 5, scan, packing(0, 0, 16, 0), data.array());
  }

  /** Complex packing of 10, 10, 10, 20.1, missing, 20.2 dBZ, in two groups of three. */
  static byte[] complexGrib() {
    ByteBuffer packing = packing(2, 0, 8, 26);
    packing.put((byte) 1).put((byte) 1).putLong(0).putInt(2).put((byte) 0).put((byte) 8);
    packing.putInt(3).put((byte) 1).putInt(3).put((byte) 0);
    return grib(0, 16, 5, 0, packing, new byte[] {100, (byte) 200, 0, 2, 0b01_11_10_00});
  }

  private static ByteBuffer packing(int template, float reference, int bits, int more) {
    ByteBuffer section =
        ByteBuffer.allocate(16 + more).putInt(6).putShort((short) template).putFloat(reference);
    return shorts(section, 0, 1).put((byte) bits).put((byte) 0);
  }

  private static byte[] grib(
      int discipline, int category, int number, int scan, ByteBuffer packing, byte[] data) {
    return grib(discipline, product(0, category, number), scan, packing, data);
  }

  /**
   * The content of a GRIB2 section 4 with times in minutes. Octet n of the WMO's template is at
   * index n - 6.
   */
  static ByteBuffer product(int template, int category, int number) {
    return ByteBuffer.allocate(56)
        .putShort(2, (short) template)
        .put(4, (byte) category)
        .put(5, (byte) number)
        .put(17, (byte) 10)
        .put(23, (byte) 255);
  }

  /** A constant field on the cells of {@link #mrms}, whose reference time is 11:00:40. */
  static byte[] constantGrib(ByteBuffer product, float value) {
    return grib(0, product, 0, packing(0, value, 0, 0), new byte[0]);
  }

  static byte[] runLengthGrib() {
    return grib(0, product(50008, 1, 201), 0, packing(200, 0, 8, 0), new byte[1]);
  }

  /** A RADOLAN file whose first cells, from the south-west, are given. The others are 0. */
  static byte[] radolan(String header, int size, int bytesPerCell, int... cells) {
    ByteBuffer file =
        little(header.length() + 1 + size * bytesPerCell).put(header.getBytes(UTF_8)).put((byte) 3);
    for (int cell : cells) {
      file = bytesPerCell == 1 ? file.put((byte) cell) : file.putShort((short) cell);
    }
    return file.array();
  }

  static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** A GeoTIFF of one cell of 1 degree for each band, with GDAL's metadata items. */
  static byte[] tiff(String items, boolean floats, boolean palette, int... bands) {
    byte[] xml = ("<GDALMetadata>" + items + "</GDALMetadata>").getBytes(UTF_8);
    int width = floats ? 4 : 1;
    ByteBuffer file = little(400 + xml.length).put("II*\0".getBytes(UTF_8)).putInt(8);
    // The tag, its type, its count, and its value or the offset of its values.
    int[][] tags = {
      {256, 4, 1, 1},
      {257, 4, 1, 1},
      {258, 3, 1, 8 * width},
      {262, 3, 1, palette ? 3 : 1},
      {273, 4, 1, 300},
      {277, 3, 1, bands.length},
      {279, 4, 1, width * bands.length},
      {339, 3, 1, floats ? 3 : 1},
      {33550, 12, 3, 200},
      {33922, 12, 6, 224},
      {34735, 3, 8, 272},
      {42112, 2, xml.length, 400}
    };
    shorts(file, tags.length);
    for (int[] tag : tags) {
      shorts(file, tag[0], tag[1]).putInt(tag[2]).putInt(tag[3]);
    }
    file.putDouble(200, 1).putDouble(208, 1).putDouble(248, 8).putDouble(256, 49);
    shorts(file.position(272), 1, 1, 0, 1, 1024, 0, 1, 2).position(300);
    for (int value : bands) {
      file = floats ? file.putFloat(value) : file.put((byte) value);
    }
    return file.put(400, xml).array();
  }

  private static byte[] grib(
      int discipline, ByteBuffer product, int scan, ByteBuffer packing, byte[] data) {
    ByteBuffer identification =
        ByteBuffer.allocate(16).putShort(7, (short) 2022).put(9, new byte[] {7, 4, 11, 0, 40});
    int[] lat =
        (scan & 0x40) == 0
            ? new int[] {40_000_000, 39_990_000}
            : new int[] {39_990_000, 40_000_000};
    int[] lon =
        (scan & 0x80) == 0
            ? new int[] {260_000_000, 260_020_000}
            : new int[] {260_020_000, 260_000_000};
    ByteBuffer grid =
        ByteBuffer.allocate(67).putInt(1, 6).put(9, (byte) 6).putInt(25, 3).putInt(29, 2);
    grid.position(41).putInt(lat[0]).putInt(lon[0]).put((byte) 0x30).putInt(lat[1]).putInt(lon[1]);
    grid.putInt(10_000).putInt(10_000).put((byte) scan);
    ByteBuffer message = ByteBuffer.allocate(1000 + data.length).put("GRIB\0\0".getBytes(UTF_8));
    message.put((byte) discipline).put((byte) 2).putLong(0);
    new TreeMap<>(
            Map.of(
                1,
                identification.array(),
                3,
                grid.array(),
                4,
                product.array(),
                5,
                packing.array(),
                6,
                new byte[] {-1},
                7,
                data))
        .forEach(
            (section, bytes) ->
                message.putInt(bytes.length + 5).put(section.byteValue()).put(bytes));
    message.put("7777".getBytes(UTF_8)).putLong(8, message.position());
    return Arrays.copyOf(message.array(), message.position());
  }

  private static ByteBuffer little(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer shorts(ByteBuffer buffer, int... values) {
    Arrays.stream(values).forEach(value -> buffer.putShort((short) value));
    return buffer;
  }
}
