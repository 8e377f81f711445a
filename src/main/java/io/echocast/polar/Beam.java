package io.echocast.polar;

/**
 * The path of a radar beam in the standard atmosphere: a straight line over an Earth of 4/3 its
 * radius (Doviak and Zrnić 1993, equation 2.28). Lengths are in metres, elevations in degrees, and
 * heights are above the antenna. "Range" runs along the beam, and "distance" along the ground.
 */
public final class Beam {
  static final double EFFECTIVE_RADIUS = 6_371_000.0 * 4 / 3;

  private Beam() {}

  public static double height(double range, double elevation) {
    double up = EFFECTIVE_RADIUS + range * Math.sin(Math.toRadians(elevation));
    return Math.hypot(up, range * Math.cos(Math.toRadians(elevation))) - EFFECTIVE_RADIUS;
  }

  public static double distance(double range, double elevation) {
    double up = EFFECTIVE_RADIUS + range * Math.sin(Math.toRadians(elevation));
    return EFFECTIVE_RADIUS * Math.atan2(range * Math.cos(Math.toRadians(elevation)), up);
  }

  /** The range at which a beam is over a distance; negative if it never is. */
  static double range(double distance, double elevation) {
    double angle = distance / EFFECTIVE_RADIUS;
    return EFFECTIVE_RADIUS * Math.sin(angle) / Math.cos(Math.toRadians(elevation) + angle);
  }

  /** The elevation of the beam that has this height at this distance. */
  static double elevation(double distance, double height) {
    double angle = distance / EFFECTIVE_RADIUS;
    double radius = EFFECTIVE_RADIUS + height;
    return Math.toDegrees(
        Math.atan2(radius * Math.cos(angle) - EFFECTIVE_RADIUS, radius * Math.sin(angle)));
  }

  /** The distance at which a beam rises through a positive height. */
  static double distanceAtHeight(double height, double elevation) {
    double tilt = Math.toRadians(elevation);
    double cosine = EFFECTIVE_RADIUS * Math.cos(tilt) / (EFFECTIVE_RADIUS + height);
    return EFFECTIVE_RADIUS * (Math.acos(cosine) - tilt);
  }
}
