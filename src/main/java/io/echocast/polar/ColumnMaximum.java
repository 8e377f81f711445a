package io.echocast.polar;

import java.util.function.DoubleBinaryOperator;

/**
 * The strongest echo over a place, given by its distance in metres and its azimuth.
 *
 * <p>A beam that passes above the rain sees nothing. So a place counts as covered only if a low
 * beam has data there. Elsewhere it is no data, unless a higher beam does see rain.
 */
public final class ColumnMaximum implements DoubleBinaryOperator {
  /** Sweeps up to this elevation, in degrees, are the ones that survey a radar's whole range. */
  public static final double SURVEILLANCE_ELEVATION = 1.6;

  /** Such a sweep is low as far as its beam's lower edge is under this height above the antenna. */
  private static final double SURVEILLANCE_CEILING = 6000;

  /** The same for steeper sweeps, which only stand in where those have no data. */
  private static final double CEILING = 3000;

  private static final float RAIN_DBZ = 15;

  private final Sweep[] sweeps;
  private final double[] sines;
  private final double[] cosines;
  private final double[] lowUpTo;

  ColumnMaximum(Volume volume) {
    sweeps = volume.reflectivity().toArray(Sweep[]::new);
    sines = new double[sweeps.length];
    cosines = new double[sweeps.length];
    lowUpTo = new double[sweeps.length];
    for (int k = 0; k < sweeps.length; k++) {
      double elevation = sweeps[k].elevation();
      sines[k] = Math.sin(Math.toRadians(elevation));
      cosines[k] = Math.cos(Math.toRadians(elevation));
      lowUpTo[k] =
          Beam.distanceAtHeight(
              elevation <= SURVEILLANCE_ELEVATION ? SURVEILLANCE_CEILING : CEILING,
              elevation - volume.beamWidth() / 2);
    }
  }

  @Override
  public double applyAsDouble(double distance, double azimuth) {
    double tangent = Math.tan(distance / Beam.EFFECTIVE_RADIUS);
    float most = 0;
    boolean covered = false;
    for (int k = 0; k < sweeps.length; k++) {
      // This is Beam.range, with the trigonometry taken out of the loop.
      double range = Beam.EFFECTIVE_RADIUS * tangent / (cosines[k] - sines[k] * tangent);
      float dbz = sweeps[k].sample(azimuth, range);
      if (!Float.isNaN(dbz)) {
        most = Math.max(most, dbz);
        covered |= distance <= lowUpTo[k];
      }
    }
    return covered || most >= RAIN_DBZ ? most : Double.NaN;
  }
}
