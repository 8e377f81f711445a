package io.echocast.io.write;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes fields as a PNG with one pixel for each cell. Values below the palette are transparent,
 * and no data is grey. Several fields make an animation.
 */
public final class PngWriter {
  private static final int CLEAR = 0;
  private static final int NO_DATA = 1;
  private static final int FIRST_BAND = 2;
  private static final Duration FRAME_TIME = Duration.ofMillis(250);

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
    StringBuilder colours = new StringBuilder("000000" + "70757a");
    palette.bands().forEach(band -> colours.append(band.colour().substring(1)));
    IndexedPng png =
        new IndexedPng(target, fields.get(0).columns(), fields.get(0).rows(), fields.size());
    png.begin(HexFormat.of().parseHex(colours), new byte[] {0, 110}, text);
    for (Field field : fields) {
      png.add(pixels(field, palette), FRAME_TIME);
    }
  }

  private static byte[] pixels(Field field, Palette palette) {
    float[] limits = new float[palette.bands().size()];
    for (int k = 0; k < limits.length; k++) {
      limits[k] = (float) palette.bands().get(k).from();
    }
    byte[] pixels = new byte[field.values().length];
    for (int i = 0; i < pixels.length; i++) {
      float value = field.values()[i];
      int reached = 0;
      while (reached < limits.length && value >= limits[reached]) {
        reached++;
      }
      pixels[i] =
          (byte) (reached > 0 ? FIRST_BAND + reached - 1 : Float.isNaN(value) ? NO_DATA : CLEAR);
    }
    return pixels;
  }
}
