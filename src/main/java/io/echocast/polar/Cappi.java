package io.echocast.polar;

import java.util.function.DoubleBinaryOperator;

/**
 * The reflectivity at one altitude over a place, given by its distance in metres and its azimuth: a
 * constant-altitude plan position indicator. It is the eight-point interpolation of Zhang, Lai and
 * Chen (2022, Atmosphere 13, 815, section 2.2): linear in range, azimuth and elevation between the
 * sweeps below and above. Where only one of them has data, it counts within its own beam.
 */
final class Cappi implements DoubleBinaryOperator {
  /** Beams further apart than this, in metres, say too little about the air between them. */
  private static final double WIDEST_GAP = 5000;

  /** Sweeps closer than this, in degrees, can stand in for each other. */
  private static final double SAME_ELEVATION = 0.25;

  private final Sweep[] sweeps;
  private final double halfBeam;
  private final double height;

  /** {@code altitude} is in metres above the sea. */
  Cappi(Volume volume, double altitude) {
    sweeps = volume.reflectivity().toArray(Sweep[]::new);
    halfBeam = volume.beamWidth() / 2;
    height = altitude - volume.site().height();
  }

  @Override
  public double applyAsDouble(double distance, double azimuth) {
    double elevation = Beam.elevation(distance, height);
    double range = Beam.range(distance, elevation);
    int upper = 0;
    while (upper < sweeps.length && sweeps[upper].elevation() < elevation) {
      upper++;
    }
    double down = upper == 0 ? Double.NaN : elevation - sweeps[upper - 1].elevation();
    double up = upper == sweeps.length ? Double.NaN : sweeps[upper].elevation() - elevation;
    float below = sample(upper - 1, -1, azimuth, range);
    float above = sample(upper, 1, azimuth, range);
    if (!Float.isNaN(below + above) && range * Math.toRadians(down + up) <= WIDEST_GAP) {
      return below + (above - below) * down / (down + up);
    }
    boolean inLower = down <= halfBeam && !Float.isNaN(below);
    boolean inUpper = up <= halfBeam && !Float.isNaN(above);
    if (inLower && inUpper) {
      return below + (above - below) * down / (down + up);
    }
    return inLower ? below : inUpper ? above : Double.NaN;
  }

  /** The value of a sweep or, where it has none, of its neighbour at nearly the same elevation. */
  private float sample(int sweep, int direction, double azimuth, double range) {
    float value = Float.NaN;
    for (int k = sweep; k >= 0 && k < sweeps.length && Float.isNaN(value); k += direction) {
      if (Math.abs(sweeps[k].elevation() - sweeps[sweep].elevation()) > SAME_ELEVATION) {
        break;
      }
      value = sweeps[k].sample(azimuth, range);
    }
    return value;
  }
}
