package io.echocast.simulation;

import io.echocast.grid.Field;
import java.util.SplittableRandom;

/**
 * One scale of the rain's texture at one time: smooth noise of unit variance. It moves with the
 * wind, and fades into new noise over its lifetime.
 */
final class RainTexture {
  private static final int SIDE = 256;

  /** The width of one blob of the noise, in cells of the table. */
  private static final double BLOB = 5;

  private static final Field NOISE = smoothNoise();

  private final Layer fading;
  private final Layer coming;

  private record Layer(float row, float column, float cos, float sin, float weight) {
    float at(float x, float y) {
      return weight * NOISE.sample(wrap(row + cos * y - sin * x), wrap(column + cos * x + sin * y));
    }
  }

  /** Blobs about {@code size} km across that last about {@code lifetime} hours. */
  RainTexture(long seed, double size, double lifetime, double hours) {
    long generation = (long) Math.floor(hours / lifetime);
    double turn = (hours / lifetime - generation) * Math.PI / 2;
    fading = layer(Seeds.of(seed, generation), size, Math.cos(turn));
    coming = layer(Seeds.of(seed, generation + 1), size, Math.sin(turn));
  }

  /** The value for the air that set out from {@code x}, {@code y} km. */
  float at(float x, float y) {
    return fading.at(x, y) + coming.at(x, y);
  }

  private static Layer layer(long seed, double size, double weight) {
    SplittableRandom random = new SplittableRandom(seed);
    Vector axis = Vector.polar(BLOB / size, random.nextDouble(2 * Math.PI));
    return new Layer(
        random.nextFloat(SIDE),
        random.nextFloat(SIDE),
        (float) axis.east(),
        (float) axis.north(),
        (float) weight);
  }

  private static float wrap(float position) {
    return position - SIDE * (float) Math.floor(position / SIDE);
  }

  /** Blurred white noise that repeats, with its first row and column again at the end. */
  private static Field smoothNoise() {
    SplittableRandom random = new SplittableRandom(0);
    double[] values = new double[SIDE * SIDE];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextGaussian();
    }
    for (int pass = 0; pass < 8; pass++) {
      double[] turned = new double[values.length];
      for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
          turned[column * SIDE + row] =
              values[row * SIDE + (column + SIDE - 1) % SIDE]
                  + 2 * values[row * SIDE + column]
                  + values[row * SIDE + (column + 1) % SIDE];
        }
      }
      values = turned;
    }
    double squares = 0;
    for (double value : values) {
      squares += value * value;
    }
    double spread = Math.sqrt(squares / values.length);
    float[] table = new float[(SIDE + 1) * (SIDE + 1)];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) (values[i / (SIDE + 1) % SIDE * SIDE + i % (SIDE + 1) % SIDE] / spread);
    }
    return new Field(SIDE + 1, SIDE + 1, table);
  }
}
