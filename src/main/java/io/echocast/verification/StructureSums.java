package io.echocast.verification;

import io.echocast.grid.Field;

/**
 * The sums behind the structure score.
 *
 * @param sampled only from the leads that count towards the score over all leads
 */
record StructureSums(Octaves all, Octaves sampled) {
  static final StructureSums NONE = new StructureSums(Octaves.NONE, Octaves.NONE);

  static StructureSums of(Field forecast, ObservedLead observed) {
    Octaves octaves = Octaves.of(forecast, observed);
    return new StructureSums(octaves, observed.inOverallStructure() ? octaves : Octaves.NONE);
  }

  StructureSums plus(StructureSums other) {
    return new StructureSums(all.plus(other.all), sampled.plus(other.sampled));
  }

  double value(boolean overAllLeads) {
    return (overAllLeads ? sampled : all).structure();
  }
}
