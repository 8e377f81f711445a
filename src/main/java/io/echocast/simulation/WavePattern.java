package io.echocast.simulation;

import java.util.SplittableRandom;

/**
 * A smooth random pattern of unit variance that drifts and slowly changes: a sum of plane waves.
 * Positions are in km east and north, and times in hours.
 */
final class WavePattern {
  private static final int TABLE = 4096;
  private static final double[] SINE = new double[TABLE];

  static {
    for (int i = 0; i < TABLE; i++) {
      SINE[i] = StrictMath.sin(2 * Math.PI * i / TABLE);
    }
  }

  /**
   * Wave numbers, frequency and phase are in cycles, not radians; {@code reach} is 1 over the wave
   * number.
   */
  private record Wave(double east, double north, double frequency, double phase, double reach) {
    double turns(double x, double y, double hours) {
      return east * x + north * y + frequency * hours + phase;
    }
  }

  private final Wave[] waves;
  private final double amplitude;

  /**
   * Draws {@code count} waves, evenly spread in direction.
   *
   * @param shortest the least wavelength in km; the greatest is twice as long
   * @param drift how the pattern moves, km/h
   * @param change how fast it changes as it moves, radians an hour
   */
  WavePattern(SplittableRandom random, int count, double shortest, Vector drift, double change) {
    waves = new Wave[count];
    amplitude = Math.sqrt(2.0 / count);
    for (int i = 0; i < count; i++) {
      double length = shortest * (1 + random.nextDouble());
      Vector number = Vector.polar(1 / length, Math.PI * (i + random.nextDouble()) / count);
      double frequency =
          change * random.nextGaussian() / (2 * Math.PI)
              - number.east() * drift.east()
              - number.north() * drift.north();
      waves[i] = new Wave(number.east(), number.north(), frequency, random.nextDouble(), length);
    }
  }

  double at(double x, double y, double hours) {
    double sum = 0;
    for (Wave wave : waves) {
      sum += sine(wave.turns(x, y, hours));
    }
    return amplitude * sum;
  }

  /** A flow of unit mean square speed that converges where the pattern is high. */
  Vector inflow(double x, double y, double hours) {
    double east = 0;
    double north = 0;
    for (Wave wave : waves) {
      double speed = sine(wave.turns(x, y, hours) + 0.25) * wave.reach();
      east += speed * wave.east();
      north += speed * wave.north();
    }
    return new Vector(amplitude * east, amplitude * north);
  }

  private static double sine(double turns) {
    return SINE[(int) ((long) Math.floor(turns * TABLE + 0.5) & (TABLE - 1))];
  }
}
