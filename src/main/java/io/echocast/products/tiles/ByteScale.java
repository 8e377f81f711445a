package io.echocast.products.tiles;

import io.echocast.grid.Field;
import io.echocast.io.write.Palette;
import java.util.Arrays;
import java.util.List;

/**
 * Stores a product's values in one byte each. Every class of its palette is cut into equal steps
 * and values are rounded down, so that none changes its class.
 */
final class ByteScale {
  private static final int NO_DATA = 255;

  private final float[] values = new float[NO_DATA + 1];
  private final int codes;

  ByteScale(Palette palette) {
    List<Palette.Band> bands = palette.bands();
    int steps = (NO_DATA - 1) / bands.size();
    double lower = 0;
    int code = 0;
    for (Palette.Band band : bands) {
      for (int step = 0; step < steps; step++) {
        values[code++] = (float) (lower + (band.from() - lower) * step / steps);
      }
      lower = band.from();
    }
    values[code++] = (float) lower;
    codes = code;
    values[NO_DATA] = Float.NaN;
  }

  /** One code for each cell, or a single code if all cells have the same. */
  byte[] encode(Field field) {
    byte[] encoded = new byte[field.values().length];
    boolean same = true;
    for (int i = 0; i < encoded.length; i++) {
      encoded[i] = (byte) code(field.values()[i]);
      same &= encoded[i] == encoded[0];
    }
    return same ? new byte[] {encoded[0]} : encoded;
  }

  float decode(byte[] encoded, int cell) {
    return values[encoded[encoded.length == 1 ? 0 : cell] & 0xff];
  }

  private int code(float value) {
    if (Float.isNaN(value)) {
      return NO_DATA;
    }
    int found = value <= 0 ? 0 : Arrays.binarySearch(values, 0, codes, value);
    return found >= 0 ? found : -found - 2;
  }
}
