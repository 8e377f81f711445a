package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the alert history: what an alert forecast, and what the radar then observed.
 *
 * @param alert the alert as it was raised. Null for rain that passed a threshold between two runs,
 *     so that no alert was raised
 * @param observedAt when the observed rain first reached the threshold
 * @param observedPeak the highest observed value of the measure
 * @param complete whether the radar saw the catchment for all of the alert's life
 * @param alreadyPassed whether the rain had passed the threshold when the feed began to watch it,
 *     so that no warning was possible
 * @param ending why it ended; null while it is open
 */
public record AlertOutcome(
    String area,
    AlertRule rule,
    @Nullable Alert alert,
    @Nullable Instant observedAt,
    @Nullable Double observedPeak,
    boolean complete,
    boolean alreadyPassed,
    @Nullable Instant endedAt,
    @Nullable String ending) {
  static final String BELOW = "below-threshold";
  public static final String REMOVED = "threshold-removed";

  /** One of hit, miss, false-alarm, unverified and open. */
  @JsonProperty
  public String result() {
    if (alreadyPassed) {
      return "unverified";
    }
    if (observedAt != null) {
      return alert != null && alert.raisedAt().isBefore(observedAt) ? "hit" : "miss";
    }
    if (ending == null) {
      return "open";
    }
    return complete && ending.equals(BELOW) ? "false-alarm" : "unverified";
  }

  /**
   * The time from the alert to the observed rain: 0 for a miss, and null unless it is one or a hit.
   */
  @JsonProperty
  public @Nullable Double warningMinutes() {
    if (observedAt == null || alreadyPassed) {
      return null;
    }
    return alert == null
        ? 0
        : Math.max(0, Duration.between(alert.raisedAt(), observedAt).toSeconds() / 60.0);
  }

  static AlertOutcome of(String area, AlertRule rule, @Nullable Alert alert) {
    return new AlertOutcome(area, rule, alert, null, null, true, false, null, null);
  }

  AlertOutcome asAlreadyPassed() {
    return new AlertOutcome(
        area, rule, alert, observedAt, observedPeak, complete, true, endedAt, ending);
  }

  /** With further observations, oldest first. {@code whole} says that none is missing. */
  AlertOutcome observing(List<TimedValue> values, boolean whole) {
    Instant first = observedAt;
    Double peak = observedPeak;
    for (TimedValue value : values) {
      first = first == null && value.value() >= rule.threshold() ? value.time() : first;
      peak = peak == null ? value.value() : Math.max(peak, value.value());
    }
    return new AlertOutcome(
        area, rule, alert, first, peak, complete && whole, alreadyPassed, endedAt, ending);
  }

  AlertOutcome ended(Instant time, String why) {
    return new AlertOutcome(
        area, rule, alert, observedAt, observedPeak, complete, alreadyPassed, time, why);
  }
}
