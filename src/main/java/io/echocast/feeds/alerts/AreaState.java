package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonValue;
import io.echocast.products.CatchmentRain;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a feed knows of one catchment.
 *
 * @param reason why the status is unknown
 * @param inflowFrom when air from outside the coverage reaches it; from then on rain may be missed
 * @param rain null until there is a nowcast
 */
public record AreaState(
    String name,
    Status status,
    @Nullable String reason,
    @Nullable Instant inflowFrom,
    List<AlertRule> thresholds,
    List<Alert> alerts,
    @Nullable CatchmentRain rain) {

  /** Whether a catchment needs attention. */
  public enum Status {
    ALERT,
    CLEAR,
    UNKNOWN;

    @JsonValue
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  AreaState unknown(String why) {
    return new AreaState(name, Status.UNKNOWN, why, inflowFrom, thresholds, alerts, rain);
  }
}
