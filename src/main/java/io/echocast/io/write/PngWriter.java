package io.echocast.io.write;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Writes fields as a PNG with one pixel for each cell. Values below the palette are transparent,
 * and no data is grey. Several fields make an animated PNG, which the JDK cannot write.
 */
public final class PngWriter {
  private static final byte[] SIGNATURE = HexFormat.of().parseHex("89504e470d0a1a0a");
  private static final int CLEAR = 0;
  private static final int NO_DATA = 1;
  private static final int FIRST_BAND = 2;
  private static final short FRAMES_A_SECOND = 4;

  private PngWriter() {}

  public static void write(GriddedProduct gridded, OutputStream out) throws IOException {
    Palette palette = gridded.quantity().scale().palette(gridded.colours());
    Map<String, String> text = new LinkedHashMap<>(gridded.attributes());
    text.put(
        "valid_times",
        String.join(
            ",", gridded.leads().stream().map(l -> gridded.validTime(l).toString()).toList()));
    if (gridded.members() > 0) {
      text.put(
          "realizations",
          IntStream.range(0, gridded.leads().size())
              .mapToObj(i -> Integer.toString(gridded.member(i)))
              .collect(Collectors.joining(",")));
    }
    write(gridded.leads().stream().map(Lead::values).toList(), palette, text, out);
  }

  /** Writes one still picture. */
  public static void write(Field field, Palette palette, OutputStream out) throws IOException {
    write(List.of(field), palette, Map.of(), out);
  }

  private static void write(
      List<Field> fields, Palette palette, Map<String, String> text, OutputStream target)
      throws IOException {
    DataOutputStream out = new DataOutputStream(target);
    int width = fields.get(0).columns();
    int height = fields.get(0).rows();
    out.write(SIGNATURE);
    // Eight bits a pixel, from a palette.
    chunk(
        out,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(new byte[] {8, 3}).array());
    StringBuilder colours = new StringBuilder("000000" + "70757a");
    palette.bands().forEach(band -> colours.append(band.colour().substring(1)));
    chunk(out, "PLTE", HexFormat.of().parseHex(colours));
    chunk(out, "tRNS", new byte[] {0, 110});
    for (Map.Entry<String, String> entry : text.entrySet()) {
      chunk(
          out,
          "iTXt",
          (entry.getKey() + "\0".repeat(5) + entry.getValue()).getBytes(StandardCharsets.UTF_8));
    }
    boolean animated = fields.size() > 1;
    if (animated) {
      chunk(out, "acTL", ByteBuffer.allocate(8).putInt(fields.size()).array());
    }
    int sequence = 0;
    for (int frame = 0; frame < fields.size(); frame++) {
      if (animated) {
        ByteBuffer control =
            ByteBuffer.allocate(26).putInt(sequence++).putInt(width).putInt(height);
        chunk(
            out, "fcTL", control.putLong(0).putShort((short) 1).putShort(FRAMES_A_SECOND).array());
      }
      byte[] pixels = pixels(fields.get(frame), palette);
      if (frame == 0) {
        chunk(out, "IDAT", pixels);
      } else {
        chunk(
            out,
            "fdAT",
            ByteBuffer.allocate(4 + pixels.length).putInt(sequence++).put(pixels).array());
      }
    }
    chunk(out, "IEND", new byte[0]);
  }

  private static byte[] pixels(Field field, Palette palette) {
    float[] limits = new float[palette.bands().size()];
    for (int k = 0; k < limits.length; k++) {
      limits[k] = (float) palette.bands().get(k).from();
    }
    byte[] lines = new byte[field.rows() * (field.columns() + 1)];
    int at = 0;
    for (int row = 0; row < field.rows(); row++) {
      at++; // Each line starts with its filter: none.
      for (int column = 0; column < field.columns(); column++) {
        float value = field.at(row, column);
        int reached = 0;
        while (reached < limits.length && value >= limits[reached]) {
          reached++;
        }
        lines[at++] =
            (byte) (reached > 0 ? FIRST_BAND + reached - 1 : Float.isNaN(value) ? NO_DATA : CLEAR);
      }
    }
    return Deflate.of(lines);
  }

  private static void chunk(DataOutputStream out, String type, byte[] data) throws IOException {
    CRC32 check = new CRC32();
    check.update(type.getBytes(StandardCharsets.US_ASCII));
    check.update(data);
    out.writeInt(data.length);
    out.writeBytes(type);
    out.write(data);
    out.writeInt((int) check.getValue());
  }
}
