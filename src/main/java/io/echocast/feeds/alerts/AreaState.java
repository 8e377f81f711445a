package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonValue;
import io.echocast.products.CatchmentRain;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a feed knows of one catchment.
 *
 * @param reason why the status is unknown
 * @param inflowFrom when air from outside the coverage reaches it; from then on rain may be missed
 * @param rain null until there is a nowcast
 * @param warnings what may be wrong with its thresholds
 * @param own the user's own properties, which are written beside the others
 */
public record AreaState(
    String name,
    Status status,
    @Nullable String reason,
    @Nullable Instant inflowFrom,
    List<AlertRule> thresholds,
    List<Alert> alerts,
    @Nullable CatchmentRain rain,
    List<String> warnings,
    @JsonAnyGetter Map<String, JsonNode> own) {

  /** Whether a catchment needs attention. */
  public enum Status {
    ALERT,
    CLEAR,
    UNKNOWN;

    @JsonValue
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /**
     * A feed's status: alert if any catchment's is; else unknown if any is, or the feed is stale.
     */
    public static Status overall(List<Status> areas, boolean stale) {
      if (areas.contains(ALERT)) {
        return ALERT;
      }
      return stale || areas.contains(UNKNOWN) ? UNKNOWN : CLEAR;
    }
  }

  AreaState unknown(String why) {
    return new AreaState(
        name, Status.UNKNOWN, why, inflowFrom, thresholds, alerts, rain, warnings, own);
  }
}
