package io.echocast.cli.loop;

import io.echocast.grid.Lead;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One picture of a loop.
 *
 * @param lead its values on the product's grid. The lead time of an observed frame is 0 or less
 * @param member counted from 0; null for an observation, the best estimate or a statistic
 */
record LoopFrame(Lead lead, @Nullable Integer member) {
  boolean isObserved() {
    return lead.ahead().compareTo(Duration.ZERO) <= 0;
  }
}
