package io.echocast.io.write;

import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpUse;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One product of a nowcast, ready to be written in any format.
 *
 * @param settings what the product was computed with, such as {@code zr}, by parameter name
 * @param leads the wanted leads, on {@code grid}, in the product's units
 */
public record Output(
    Product product,
    Map<String, String> settings,
    Grid grid,
    Instant referenceTime,
    Duration step,
    List<Lead> leads,
    Origin origin) {

  /**
   * Where a forecast came from.
   *
   * @param simulated whether the model was trained on simulated storms
   * @param freshness null unless it comes from a feed
   */
  public record Origin(
      String method,
      @Nullable String model,
      boolean simulated,
      NwpUse nwp,
      List<String> warnings,
      @Nullable Freshness freshness) {}

  /** How old a feed's radar was when the reply was made. */
  public record Freshness(String feed, long ageSeconds, boolean stale) {}

  Instant validTime(Lead lead) {
    return referenceTime.plus(lead.ahead());
  }

  /** The lead time in minutes, with no needless decimals: 6, or 2.5. */
  public static String minutes(Duration ahead) {
    return BigDecimal.valueOf(ahead.toMillis() / 60_000.0).stripTrailingZeros().toPlainString();
  }

  /** The text attributes that every file format carries. */
  Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put("title", "Echocast nowcast: " + product.description());
    attributes.put("source", "Echocast " + origin.method());
    attributes.put("method", origin.method());
    if (origin.model() != null) {
      attributes.put("model", origin.model());
      attributes.put("model_simulated", Boolean.toString(origin.simulated()));
    }
    attributes.put("reference_time", referenceTime.toString());
    attributes.putAll(settings);
    attributes.put("nwp_u", origin.nwp().u());
    attributes.put("nwp_v", origin.nwp().v());
    attributes.put("nwp_rh", origin.nwp().rh());
    Freshness freshness = origin.freshness();
    if (freshness != null) {
      attributes.put("feed", freshness.feed());
      attributes.put("age_seconds", Long.toString(freshness.ageSeconds()));
      attributes.put("stale", Boolean.toString(freshness.stale()));
    }
    if (!origin.warnings().isEmpty()) {
      attributes.put("warnings", String.join("\n", origin.warnings()));
    }
    return attributes;
  }
}
