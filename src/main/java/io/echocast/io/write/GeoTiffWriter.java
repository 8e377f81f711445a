package io.echocast.io.write;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.LimitException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes a product as a GeoTIFF: one deflated float32 band for each lead and member, with NaN for
 * no data.
 */
public final class GeoTiffWriter {
  private static final int STRIP_CELLS = 1 << 16;
  private static final int HEADER_BYTES = 8;
  private static final int ENTRY_BYTES = 12;
  private static final int STRIP_OFFSETS = 273;

  /** The value of a TIFF tag: the format's number for its type, its count and its bytes. */
  private record Tag(int type, int count, byte[] bytes) {}

  private GeoTiffWriter() {}

  public static void write(GriddedProduct gridded, OutputStream out) throws IOException {
    Grid grid = gridded.grid();
    int stripRows = Math.max(1, Math.min(grid.rows(), STRIP_CELLS / grid.columns()));
    int perBand = (grid.rows() + stripRows - 1) / stripRows;
    List<byte[]> strips =
        IntStream.range(0, gridded.leads().size() * perBand)
            .parallel()
            .mapToObj(
                i ->
                    strip(
                        gridded.leads().get(i / perBand).values(),
                        i % perBand * stripRows,
                        stripRows))
            .toList();
    Map<Integer, Tag> tags = imageTags(gridded, stripRows, strips);
    georeference(tags, grid);
    tags.put(42112, text(metadata(gridded))); // GDAL_METADATA
    tags.put(42113, text("nan")); // GDAL_NODATA
    int[] offsets = new int[strips.size()];
    tags.put(STRIP_OFFSETS, longs(offsets));
    long offset = directory(tags).length;
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = (int) offset;
      offset += strips.get(i).length;
    }
    if (offset > 0xFFFF_FFFFL) {
      throw new LimitException(
          "The GeoTIFF would pass the format's 4 GiB. Ask for fewer leads or members, a bbox or NetCDF.");
    }
    tags.put(STRIP_OFFSETS, longs(offsets));
    out.write(directory(tags));
    for (byte[] strip : strips) {
      out.write(strip);
    }
  }

  private static byte[] strip(Field field, int top, int rows) {
    int cells = Math.min(rows, field.rows() - top) * field.columns();
    byte[] plain = new byte[cells * Float.BYTES];
    buffer(plain).asFloatBuffer().put(field.values(), top * field.columns(), cells);
    return Deflate.of(plain);
  }

  private static Map<Integer, Tag> imageTags(
      GriddedProduct gridded, int stripRows, List<byte[]> strips) {
    int bands = gridded.leads().size();
    Map<Integer, Tag> tags = new TreeMap<>();
    tags.put(256, longs(gridded.grid().columns())); // ImageWidth
    tags.put(257, longs(gridded.grid().rows())); // ImageLength
    tags.put(258, shorts(repeat(Float.SIZE, bands))); // BitsPerSample
    tags.put(259, shorts(8)); // Compression: deflate
    tags.put(262, shorts(1)); // PhotometricInterpretation: black is zero
    tags.put(277, shorts(bands)); // SamplesPerPixel
    tags.put(278, longs(stripRows)); // RowsPerStrip
    tags.put(279, longs(strips.stream().mapToInt(s -> s.length).toArray())); // StripByteCounts
    tags.put(284, shorts(bands > 1 ? 2 : 1)); // PlanarConfiguration: band after band
    if (bands > 1) {
      tags.put(338, shorts(repeat(0, bands - 1))); // ExtraSamples: not colours
    }
    tags.put(339, shorts(repeat(3, bands))); // SampleFormat: floating point
    return tags;
  }

  private static void georeference(Map<Integer, Tag> tags, Grid given) {
    Grid grid =
        GeoKeys.fitsKey(new CrsDescription(given.projection()))
            ? given
            : CrsDescription.inMetres(given);
    GeoKeys keys = new GeoKeys(new CrsDescription(grid.projection()));
    tags.put(33550, doubles(grid.dx(), grid.dy(), 0)); // ModelPixelScale
    tags.put(33922, doubles(0, 0, 0, grid.x(-0.5), grid.y(-0.5), 0)); // ModelTiepoint
    tags.put(GeoKeys.DIRECTORY_TAG, shorts(keys.directory()));
    if (keys.doubles().length > 0) {
      tags.put(GeoKeys.DOUBLES_TAG, doubles(keys.doubles()));
    }
    if (!keys.text().isEmpty()) {
      tags.put(GeoKeys.TEXT_TAG, text(keys.text()));
    }
  }

  private static String metadata(GriddedProduct gridded) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>");
    gridded.attributes().forEach((name, value) -> item(xml, name, "", value));
    for (int band = 0; band < gridded.leads().size(); band++) {
      Lead lead = gridded.leads().get(band);
      String sample = " sample=\"" + band + "\"";
      String member = gridded.members() > 0 ? " member " + gridded.member(band) : "";
      item(xml, "DESCRIPTION", sample + " role=\"description\"", gridded.validTime(lead) + member);
      item(xml, "UNITTYPE", sample + " role=\"unittype\"", gridded.quantity().units());
      item(xml, "lead_minutes", sample, GriddedProduct.minutes(lead.ahead()));
      if (gridded.members() > 0) {
        item(xml, "realization", sample, Integer.toString(gridded.member(band)));
      }
    }
    return xml.append("</GDALMetadata>").toString();
  }

  private static void item(StringBuilder xml, String name, String attributes, String value) {
    // GDAL unescapes an item twice.
    String escaped =
        value
            .replaceAll("\\p{Cntrl}", " ")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("&", "&amp;");
    xml.append("<Item name=\"%s\"%s>%s</Item>".formatted(name, attributes, escaped));
  }

  /** The file's header, its one directory of tags, and the values too long to fit in a tag. */
  private static byte[] directory(Map<Integer, Tag> tags) {
    int spill = HEADER_BYTES + 2 + ENTRY_BYTES * tags.size() + 4;
    byte[] bytes = new byte[spill + tags.values().stream().mapToInt(GeoTiffWriter::spilled).sum()];
    ByteBuffer out = buffer(bytes);
    out.put((byte) 'I').put((byte) 'I').putShort((short) 42).putInt(HEADER_BYTES);
    out.putShort((short) tags.size());
    for (Map.Entry<Integer, Tag> entry : tags.entrySet()) {
      Tag tag = entry.getValue();
      out.putShort(entry.getKey().shortValue()).putShort((short) tag.type()).putInt(tag.count());
      if (spilled(tag) == 0) {
        out.put(Arrays.copyOf(tag.bytes(), 4));
      } else {
        out.putInt(spill).put(spill, tag.bytes());
        spill += spilled(tag);
      }
    }
    return bytes;
  }

  private static int spilled(Tag tag) {
    return tag.bytes().length <= 4 ? 0 : (tag.bytes().length + 1) / 2 * 2;
  }

  private static Tag text(String value) {
    byte[] bytes = (value + '\0').getBytes(StandardCharsets.UTF_8);
    return new Tag(2, bytes.length, bytes);
  }

  private static Tag shorts(int... values) {
    byte[] bytes = new byte[values.length * Short.BYTES];
    ByteBuffer out = buffer(bytes);
    Arrays.stream(values).forEach(value -> out.putShort((short) value));
    return new Tag(3, values.length, bytes);
  }

  private static Tag longs(int... values) {
    byte[] bytes = new byte[values.length * Integer.BYTES];
    buffer(bytes).asIntBuffer().put(values);
    return new Tag(4, values.length, bytes);
  }

  private static Tag doubles(double... values) {
    byte[] bytes = new byte[values.length * Double.BYTES];
    buffer(bytes).asDoubleBuffer().put(values);
    return new Tag(12, values.length, bytes);
  }

  private static int[] repeat(int value, int count) {
    return IntStream.range(0, count).map(i -> value).toArray();
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
