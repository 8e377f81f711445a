package io.echocast.io.write;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The colours of a product's classes. Values below the first class are not drawn. */
public record Palette(List<Band> bands) {
  /** The usual colours of weather radar, 5 to 70 dBZ. */
  private static final String RADAR =
      "04e9e7 019ff4 0300f4 02fd02 01c501 008e00 fdf802 e5bc00 fd9500 fd0000 d40000 bc0000 f800fd 9854c6";

  private static final String RAIN =
      "bfe3f7 7cc0f0 3a8fe0 1c5bc4 19a85b 8fd032 fde725 fd9500 ee2211 a3001e e020e0";

  private static final String CHANCE =
      "e3f0c4 b5e0b0 78c9b4 44b2c2 2a91c0 2a6cb0 3a479e 53268a 6e0a6b 8a0040";

  /** Darkens steadily from yellow to purple, so the order is clear with any colour blindness. */
  private static final String COLOUR_BLIND_SAFE =
      "fbf3a0 b9de5c 58c178 22a08a 2a788e 3c4f8a 46206f 1c0230";

  /** The two sets of colours. */
  public enum Style {
    STANDARD,
    COLOUR_BLIND
  }

  /** A class: values from {@code from} up to the next class. The colour is as CSS writes it. */
  public record Band(double from, String colour) {}

  /**
   * The lower limits of a quantity's classes, and the colours that they have in the standard style.
   */
  public record Scale(String colours, double... limits) {
    public static Scale reflectivity() {
      return new Scale(RADAR, IntStream.rangeClosed(1, 14).mapToDouble(k -> 5.0 * k).toArray());
    }

    public static Scale rain(double... limits) {
      return new Scale(RAIN, limits);
    }

    public static Scale probability() {
      return new Scale(CHANCE, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9);
    }

    /** Spreads the style's colours evenly over the classes. */
    public Palette palette(Style style) {
      int[] stops =
          Arrays.stream((style == Style.STANDARD ? colours : COLOUR_BLIND_SAFE).split(" "))
              .mapToInt(hex -> Integer.parseInt(hex, 16))
              .toArray();

      return new Palette(
          IntStream.range(0, limits.length)
              .mapToObj(
                  k ->
                      new Band(
                          limits[k], blend(stops, k * (stops.length - 1.0) / (limits.length - 1))))
              .toList());
    }
  }

  private static String blend(int[] stops, double position) {
    int lower = Math.min((int) position, stops.length - 2);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[lower] >> shift) & 255;
      int to = (stops[lower + 1] >> shift) & 255;
      rgb |= (int) Math.round(from + (position - lower) * (to - from)) << shift;
    }
    return "#%06x".formatted(rgb);
  }
}
