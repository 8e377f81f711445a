package io.echocast.io.write;

import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.Provenance;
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
 * @param product its name in requests
 * @param settings what the product was computed with, such as {@code zr}, by parameter name
 * @param leads the wanted leads, on {@code grid}, in the quantity's units. With members, all leads
 *     of the first member come first, then those of the second, and so on
 * @param members how many members {@code leads} holds; 0 for any other product
 */
public record GriddedProduct(
    String product,
    Quantity quantity,
    Palette.Style colours,
    Map<String, String> settings,
    Grid grid,
    Instant referenceTime,
    Duration step,
    List<Lead> leads,
    int members,
    Provenance provenance,
    @Nullable FeedAge feedAge) {

  /** How old a feed's radar was when the reply was made. */
  public record FeedAge(String feed, long ageSeconds, boolean stale) {}

  /** One lead for each valid time. With members, these are the first member's. */
  List<Lead> times() {
    return leads.subList(0, leads.size() / Math.max(1, members));
  }

  /** The member, counted from 0, that an index in {@code leads} belongs to. */
  public int member(int index) {
    return index / times().size();
  }

  Instant validTime(Lead lead) {
    return referenceTime.plus(lead.ahead());
  }

  /** The lead time in minutes, without trailing zeros: 6, or 2.5. */
  public static String minutes(Duration ahead) {
    return BigDecimal.valueOf(ahead.toMillis() / 60_000.0).stripTrailingZeros().toPlainString();
  }

  /** The text attributes that every file format carries. */
  public Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put("title", "Echocast nowcast: " + quantity.description());
    attributes.put("source", "Echocast " + provenance.method());
    attributes.put("method", provenance.method());
    if (provenance.model() != null) {
      attributes.put("model", provenance.model());
      attributes.put("model_simulated", Boolean.toString(provenance.simulated()));
    }
    attributes.put("reference_time", referenceTime.toString());
    attributes.putAll(settings);
    attributes.put("nwp_u", provenance.nwp().u());
    attributes.put("nwp_v", provenance.nwp().v());
    attributes.put("nwp_rh", provenance.nwp().rh());

    if (feedAge != null) {
      attributes.put("feed", feedAge.feed());
      attributes.put("age_seconds", Long.toString(feedAge.ageSeconds()));
      attributes.put("stale", Boolean.toString(feedAge.stale()));
    }
    if (!provenance.warnings().isEmpty()) {
      attributes.put("warnings", String.join("\n", provenance.warnings()));
    }
    return attributes;
  }
}
