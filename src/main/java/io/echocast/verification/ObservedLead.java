package io.echocast.verification;

import io.echocast.grid.Field;
import java.util.ArrayList;
import java.util.List;

/**
 * What the radar saw at one lead of a forecast, with what all methods' scores need of it.
 *
 * @param index counted from 0, which is one step ahead
 * @param octaves its variance in each of the {@link Octaves}
 * @param inOverallStructure true at every fifth lead, counted back from the last that was observed
 */
public record ObservedLead(int index, Field dbz, double[] octaves, boolean inOverallStructure) {
  /** The frames that followed one forecast's input, in order. */
  public static List<ObservedLead> of(List<Field> frames) {
    List<ObservedLead> leads = new ArrayList<>();
    for (Field dbz : frames) {
      int index = leads.size();
      leads.add(
          new ObservedLead(
              index, dbz, Octaves.energy(dbz, dbz), (frames.size() - 1 - index) % 5 == 0));
    }
    return leads;
  }
}
