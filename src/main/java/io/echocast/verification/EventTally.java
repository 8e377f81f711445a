package io.echocast.verification;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.RadarSequence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One method's forecasts of one event, pooled by lead. Not for several threads. */
public final class EventTally {
  private final Protocol protocol;
  private final String event;
  private final Duration step;
  private final double cellKm;
  private final Coverage coverage;
  private final List<Tally> leads;

  /** {@code coverage} may still be filling: it is read when the scores are. */
  public EventTally(Protocol protocol, String event, Grid grid, Duration step, Coverage coverage) {
    this.protocol = protocol;
    this.event = event;
    this.step = step;
    this.coverage = coverage;
    cellKm = grid.resolution() / 1000;
    leads = new ArrayList<>(Collections.nCopies(RadarSequence.LEADS, Tally.empty(protocol)));
  }

  /** Scores a forecast. {@code lead} counts from 0, which is one step ahead. */
  public void add(int lead, Field forecast, Field observed) {
    leads.set(lead, leads.get(lead).plus(Tally.of(protocol, cellKm, forecast, observed)));
  }

  String event() {
    return event;
  }

  Duration step() {
    return step;
  }

  boolean takesPart(int threshold) {
    return coverage.suffices(threshold);
  }

  List<Tally> leads() {
    return leads;
  }
}
