package io.echocast.forecast;

import io.echocast.grid.Frame;

/** How any network's output becomes reflectivity. */
public final class NetworkOutput {
  /** A forecast under this many dBZ is the network's haze, and becomes no echo. */
  private static final float HAZE = 2;

  private NetworkOutput() {}

  /** An output in dBZ, not yet clipped. Throws if it is not finite. */
  static float dbz(float output) {
    float dbz = output * Frame.MAX_DBZ;
    if (!Float.isFinite(dbz)) {
      throw new NotFiniteException();
    }
    return dbz;
  }

  /** Throws unless every output is finite, and would be so in dBZ. */
  public static void check(float[] outputs) {
    for (float output : outputs) {
      if (!(Math.abs(output) < Float.MAX_VALUE / (2 * Frame.MAX_DBZ))) {
        throw new NotFiniteException();
      }
    }
  }

  /** Haze becomes no echo, and nothing passes the ceiling. No data stays no data. */
  public static float clipped(float dbz, float ceiling) {
    return dbz < HAZE ? 0 : dbz > ceiling ? ceiling : dbz;
  }
}
