package io.echocast.verification;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.input.RadarSequence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One method's forecasts of one event, pooled by lead. Not for several threads. */
public final class EventScoreSums {
  private final Protocol protocol;
  private final String event;
  private final Duration step;
  private final double cellKm;
  private final EchoCoverage coverage;
  private final List<ScoreSums> leads;

  /** {@code coverage} may still be filling: it is read when the scores are. */
  public EventScoreSums(
      Protocol protocol, String event, Grid grid, Duration step, EchoCoverage coverage) {
    this.protocol = protocol;
    this.event = event;
    this.step = step;
    this.coverage = coverage;
    cellKm = grid.resolution() / 1000;
    leads = new ArrayList<>(Collections.nCopies(RadarSequence.LEADS, ScoreSums.empty(protocol)));
  }

  /** Scores a forecast. {@code lead} counts from 0, which is one step ahead. */
  public void add(int lead, Field forecast, Field observed) {
    leads.set(lead, leads.get(lead).plus(ScoreSums.of(protocol, cellKm, forecast, observed)));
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

  List<ScoreSums> leads() {
    return leads;
  }
}
