package io.echocast.verification;

import io.echocast.grid.Field;

/** How much of an event's observed area reaches each threshold. Not for several threads. */
public final class EchoCoverage {
  private final Protocol protocol;
  private final long[] reached;
  private long cells;

  public EchoCoverage(Protocol protocol) {
    this.protocol = protocol;
    reached = new long[protocol.thresholds().size()];
  }

  /** Takes in one of the event's frames. */
  public void add(Field frame) {
    for (int t = 0; t < reached.length; t++) {
      Contingency counts = Contingency.of(frame, frame, protocol.thresholds().get(t).dbz());
      reached[t] += counts.hits();
      cells += t == 0 ? counts.hits() + counts.correctNegatives() : 0;
    }
  }

  boolean suffices(int threshold) {
    return reached[threshold] >= protocol.minCoverage() * cells;
  }
}
