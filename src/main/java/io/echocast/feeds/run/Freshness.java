package io.echocast.feeds.run;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How old the radar behind a reply is. A feed with no nowcast is stale, and has no time or age.
 *
 * @param referenceTime the time of the latest frame that the nowcast used
 */
public record Freshness(
    String feed, @Nullable Instant referenceTime, @Nullable Long ageSeconds, boolean stale) {

  public static Freshness of(String feed, Instant referenceTime, Duration staleAge, Instant now) {
    Duration age = Duration.between(referenceTime, now);
    return new Freshness(
        feed, referenceTime, Math.max(0, age.toSeconds()), age.compareTo(staleAge) > 0);
  }

  /** A sentence for the reader of a stale feed. */
  public String warning() {
    return referenceTime == null
        ? "The feed has no nowcast yet."
        : "The feed is stale: its nowcast is from the radar of " + referenceTime + ".";
  }
}
