package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.Smoothing;
import java.util.Random;

/**
 * A fixed random field of mean 0 and variance 1: white noise blurred by a Gaussian of {@link #BLUR}
 * units. It repeats after 1024 units. Reading it from different origins and at different angles
 * gives independent fields that need no memory.
 */
public final class SmoothNoise {
  public static final float BLUR = 1.2f;
  public static final int PERIOD = 1024;

  /** One row and column more than the period, so that interpolation needs no wrapping. */
  private static final int STRIDE = PERIOD + 1;

  /** Bilinear interpolation keeps this share of the standard deviation, on average. */
  private static final double KEPT = 0.947;

  /** The table has bytes, so that it fits a core's cache. This is the step between two of them. */
  private static final float STEP = 1 / 28f;

  /** A position has so many bits behind the point. */
  private static final int FRACTION_BITS = 7;

  private static final int FRACTION = (1 << FRACTION_BITS) - 1;

  /** A position plus this is a float whose lowest bits are the position in fixed point. */
  private static final float FIXED_POINT = 3 << (22 - FRACTION_BITS);

  private static final byte[] TABLE = table();

  private SmoothNoise() {}

  /** The value at a position of less than 30,000 units from the origin. */
  public static float at(float y, float x) {
    int row = Float.floatToRawIntBits(y + FIXED_POINT);
    int column = Float.floatToRawIntBits(x + FIXED_POINT);
    int at = index(row >> FRACTION_BITS, column >> FRACTION_BITS);
    int upper = between(TABLE[at], TABLE[at + 1], column);
    int lower = between(TABLE[at + STRIDE], TABLE[at + STRIDE + 1], column);
    return between(upper, lower, row) * (STEP / (1 << (2 * FRACTION_BITS)));
  }

  /** The value at whole units, which need no interpolation. */
  static float atNode(int y, int x) {
    return (float) KEPT * STEP * TABLE[index(y, x)];
  }

  private static int index(int y, int x) {
    return (y & (PERIOD - 1)) * STRIDE + (x & (PERIOD - 1));
  }

  /** Interpolates by a position's fraction. The result has as many more bits as that. */
  private static int between(int from, int to, int position) {
    return (from << FRACTION_BITS) + (position & FRACTION) * (to - from);
  }

  private static byte[] table() {
    // The specification of Random fixes its numbers, so members are the same on every JDK.
    Random random = new Random(1);
    float[] white = new float[PERIOD * PERIOD];
    for (int i = 0; i < white.length; i++) {
      white[i] = (float) random.nextGaussian();
    }
    int margin = 8;
    int side = PERIOD + 2 * margin;
    Field wrapped = Field.filled(side, side, 0);
    for (int i = 0; i < side * side; i++) {
      wrapped.values()[i] = white[i / side % PERIOD * PERIOD + i % side % PERIOD];
    }
    Field smooth = Smoothing.blur(wrapped, BLUR);
    float scale = (float) (2 * Math.sqrt(Math.PI) * BLUR / KEPT);
    byte[] table = new byte[STRIDE * STRIDE];
    for (int i = 0; i < table.length; i++) {
      int steps = Math.round(scale / STEP * smooth.at(margin + i / STRIDE, margin + i % STRIDE));
      table[i] = (byte) Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, steps));
    }
    return table;
  }
}
