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

  private static final float[] TABLE = table();

  private SmoothNoise() {}

  /** The value at a position of less than 30,000 units from the origin. */
  public static float at(float y, float x) {
    // Truncation rounds down only for positive numbers.
    int top = (int) (y + 32 * PERIOD) - 32 * PERIOD;
    int left = (int) (x + 32 * PERIOD) - 32 * PERIOD;
    int at = (top & (PERIOD - 1)) * STRIDE + (left & (PERIOD - 1));
    float across = x - left;
    float upper = TABLE[at] + across * (TABLE[at + 1] - TABLE[at]);
    float lower = TABLE[at + STRIDE] + across * (TABLE[at + STRIDE + 1] - TABLE[at + STRIDE]);
    return upper + (y - top) * (lower - upper);
  }

  /** The value at whole units, which need no interpolation. */
  static float atNode(int y, int x) {
    return (float) KEPT * TABLE[(y & (PERIOD - 1)) * STRIDE + (x & (PERIOD - 1))];
  }

  private static float[] table() {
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
    float[] table = new float[STRIDE * STRIDE];
    for (int i = 0; i < table.length; i++) {
      table[i] = scale * smooth.at(margin + i / STRIDE, margin + i % STRIDE);
    }
    return table;
  }
}
