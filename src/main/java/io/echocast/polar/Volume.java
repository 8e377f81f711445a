package io.echocast.polar;

import java.util.Comparator;
import java.util.List;

/**
 * One radar's scan of the sky.
 *
 * @param beamWidth in degrees
 * @param reflectivity the sweeps in dBZ, with 0 for no echo. They are kept lowest first
 * @param velocity the sweeps of radial velocity in m/s, which may be none
 */
public record Volume(Site site, double beamWidth, List<Sweep> reflectivity, List<Sweep> velocity) {
  public Volume {
    reflectivity =
        reflectivity.stream().sorted(Comparator.comparingDouble(Sweep::elevation)).toList();
  }

  /** How far its reflectivity reaches. */
  Coverage coverage() {
    return new Coverage(
        site,
        reflectivity.stream()
            .mapToDouble(sweep -> Beam.distance(sweep.layout().end(), sweep.elevation()))
            .max()
            .orElse(0));
  }
}
