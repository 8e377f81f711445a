package io.echocast.forecast;

import io.echocast.grid.Frame;

/** Checks a network's output, and converts it to reflectivity. */
public final class NetworkOutput {
  /** Networks give faint values where it is dry. A value under this many dBZ becomes no echo. */
  private static final float MIN_DBZ = 2;

  private NetworkOutput() {}

  /** An output in dBZ, not yet clipped. Throws if it is not finite. */
  static float dbz(float output) {
    float dbz = output * Frame.MAX_DBZ;
    if (!Float.isFinite(dbz)) {
      throw new NotFiniteException();
    }
    return dbz;
  }

  /** Throws unless every output is finite, and stays finite when scaled to dBZ. */
  public static void check(float[] outputs) {
    for (float output : outputs) {
      if (!(Math.abs(output) < Float.MAX_VALUE / (2 * Frame.MAX_DBZ))) {
        throw new NotFiniteException();
      }
    }
  }

  /** Sets faint values to no echo, and caps the rest at the ceiling. No data stays no data. */
  public static float clipped(float dbz, float ceiling) {
    return dbz < MIN_DBZ ? 0 : dbz > ceiling ? ceiling : dbz;
  }
}
