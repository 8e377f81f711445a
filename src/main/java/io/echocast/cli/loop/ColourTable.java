package io.echocast.cli.loop;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The commonest colours of some pictures, for a file that can hold 256. The legend's are among
 * them, so only the edges of text and lines are approximated.
 */
final class ColourTable {
  /** The number that no colour has. */
  static final int TRANSPARENT = 255;

  private final int[] colours;
  private final Map<Integer, Byte> nearest = new HashMap<>();

  ColourTable(List<BufferedImage> samples) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (BufferedImage sample : samples) {
      for (int rgb : pixels(sample)) {
        counts.merge(rgb, 1, Integer::sum);
      }
    }
    colours =
        counts.entrySet().stream()
            .sorted(Map.Entry.<Integer, Integer>comparingByValue().reversed())
            .limit(TRANSPARENT)
            .mapToInt(Map.Entry::getKey)
            .toArray();
  }

  /** The red, green and blue of all 256 numbers. */
  byte[] rgb() {
    byte[] rgb = new byte[3 * 256];
    for (int i = 0; i < 3 * colours.length; i++) {
      rgb[i] = (byte) (colours[i / 3] >> (16 - 8 * (i % 3)));
    }
    return rgb;
  }

  /** The number of each pixel's nearest colour, row by row. */
  byte[] indexes(BufferedImage picture) {
    int[] pixels = pixels(picture);
    byte[] indexes = new byte[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      indexes[i] =
          i > 0 && pixels[i] == pixels[i - 1]
              ? indexes[i - 1]
              : nearest.computeIfAbsent(pixels[i], this::search);
    }
    return indexes;
  }

  BufferedImage image(byte[] indexes, int width, int height) {
    IndexColorModel model = new IndexColorModel(8, 256, rgb(), 0, false, TRANSPARENT);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, model);
    image.getRaster().setDataElements(0, 0, width, height, indexes);
    return image;
  }

  private byte search(int rgb) {
    int best = 0;
    for (int k = 1; k < colours.length; k++) {
      best = distance(rgb, colours[k]) < distance(rgb, colours[best]) ? k : best;
    }
    return (byte) best;
  }

  private static int distance(int a, int b) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int difference = ((a >> shift) & 255) - ((b >> shift) & 255);
      sum += difference * difference;
    }
    return sum;
  }

  private static int[] pixels(BufferedImage picture) {
    return (int[])
        picture.getRaster().getDataElements(0, 0, picture.getWidth(), picture.getHeight(), null);
  }
}
