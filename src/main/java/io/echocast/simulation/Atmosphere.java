package io.echocast.simulation;

import java.util.SplittableRandom;

/**
 * The wind and humidity of one storm, at any place (km) and time (hours). Humidity and convergence
 * are independent patterns whose moist or converging patches are 35 to 70 km across. Rain responds
 * to them with a delay, so they predict rain that the radar has not yet seen.
 */
final class Atmosphere {
  private static final double KMH = 3.6;
  private static final double EDDY_SPEED = 2 * KMH;
  private static final double CONVERGING_SPEED = 3.5 * KMH;

  /** The share of the mean wind with which the patterns drift. */
  private static final double DRIFT = 0.9;

  /** Rain depends on the conditions that its air met one, two and three such delays ago. */
  private static final double DELAY_HOURS = 1 / 3.0;

  private final Vector meanWind;
  private final WavePattern eddies;
  private final WavePattern moisture;
  private final WavePattern convergence;

  Atmosphere(SplittableRandom random) {
    // Mostly from the west, as in the middle latitudes.
    meanWind = Vector.polar(random.nextDouble(4, 11) * KMH, 0.3 + 1.1 * random.nextGaussian());
    Vector drift = meanWind.times(DRIFT);
    eddies = new WavePattern(random, 3, 220, drift, 0.2);
    moisture = new WavePattern(random, 10, 70, drift, 1.15);
    convergence = new WavePattern(random, 10, 70, drift, 1.15);
  }

  Vector meanWind() {
    return meanWind;
  }

  /** The wind in m/s: the steering flow plus the flow that converges under it. */
  Vector wind(Vector place, double hours) {
    return steering(place, hours)
        .plus(convergence.inflow(place.east(), place.north(), hours), CONVERGING_SPEED)
        .times(1 / KMH);
  }

  /** Relative humidity in per cent. */
  double humidity(Vector place, double hours) {
    return 62 + 38 * Math.tanh(0.5 * moisture.at(place.east(), place.north(), hours));
  }

  /** Where the air that is at {@code place} at time {@code from} is at time {@code to}. */
  Vector carry(Vector place, double from, double to) {
    double span = to - from;
    Vector halfway = place.plus(steering(place, from), span / 2);
    return place.plus(steering(halfway, from + span / 2), span);
  }

  /**
   * How strongly the air favours rain, with a mean of 0 and a spread near 1. It is the humidity and
   * the convergence, in equal parts, that the air met 20 to 60 minutes ago. Earlier times weigh
   * more.
   */
  double rainPotential(Vector place, double hours) {
    double sum = 0;
    Vector then = place;
    for (int spans = 1; spans <= 3; spans++) {
      double time = hours - spans * DELAY_HOURS;
      then = carry(then, time + DELAY_HOURS, time);
      sum +=
          spans
              * (moisture.at(then.east(), then.north(), time)
                  + convergence.at(then.east(), then.north(), time));
    }
    return sum / (6 * Math.sqrt(2));
  }

  /** The part of the wind that has no divergence, km/h. */
  private Vector steering(Vector place, double hours) {
    Vector across = eddies.inflow(place.east(), place.north(), hours);
    return meanWind.plus(new Vector(-across.north(), across.east()), EDDY_SPEED);
  }
}
