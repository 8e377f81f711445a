package io.echocast.feeds.alerts;

import io.echocast.grid.InputException;
import io.echocast.products.CatchmentRain;
import io.echocast.products.CatchmentRain.Amount;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A threshold of a catchment.
 *
 * @param measure one of {@link #MEASURES}
 */
public record AlertRule(String measure, double threshold) {
  /** Depths are the past hour's rain plus the forecast's up to each lead. */
  static final List<String> MEASURES = List.of("meanMm", "maxMm", "meanMmPerHour", "maxMmPerHour");

  private static final int MOST_LEVELS = 8;

  /** The measure at one time. */
  record TimedValue(Instant time, double value) {}

  /** Reads an area's {@code thresholds}, such as {@code {"meanMm": [10, 25], "maxMm": 50}}. */
  static List<AlertRule> listOf(String area, JsonNode thresholds) {
    if (thresholds.isMissingNode() || thresholds.isNull()) {
      return List.of();
    }
    if (!thresholds.isObject()) {
      throw refusal(area, "are not an object");
    }
    List<AlertRule> rules = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : thresholds.properties()) {
      if (!MEASURES.contains(entry.getKey())) {
        throw refusal(area, "name '" + entry.getKey() + "', which is none of " + MEASURES);
      }
      JsonNode levels = entry.getValue();
      if (levels.size() > MOST_LEVELS) {
        throw refusal(area, "have more than " + MOST_LEVELS + " levels of " + entry.getKey());
      }
      for (JsonNode level : levels.isArray() ? levels : List.of(levels)) {
        if (!level.isNumber() || !(level.asDouble() > 0 && level.asDouble() < 1e6)) {
          throw refusal(area, "give " + entry.getKey() + " a value that is no positive amount");
        }
        rules.add(new AlertRule(entry.getKey(), level.asDouble()));
      }
    }
    return rules.stream().distinct().toList();
  }

  /** The measure at the reference time and at each lead, where it is known. */
  List<TimedValue> values(CatchmentRain rain, Instant reference) {
    boolean rate = measure.endsWith("PerHour");
    List<TimedValue> values = new ArrayList<>();
    add(values, reference, rate ? rain.mmPerHour() : rain.observed().mm());
    for (CatchmentRain.Step step : rain.forecasts()) {
      add(values, step.validTime(), rate ? step.mmPerHour() : step.totalMm());
    }
    return values;
  }

  private void add(List<TimedValue> values, Instant time, @Nullable Amount amount) {
    if (amount != null) {
      values.add(new TimedValue(time, measure.startsWith("mean") ? amount.mean() : amount.max()));
    }
  }

  private static InputException refusal(String area, String cause) {
    return new InputException(
        "The thresholds of the area '%s' %s. Write them as {\"meanMm\": [10, 25], \"maxMm\": 50}."
            .formatted(area, cause));
  }
}
