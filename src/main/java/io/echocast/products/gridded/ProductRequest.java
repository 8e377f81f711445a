package io.echocast.products.gridded;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.ZrRelation;
import io.echocast.io.write.Palette;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a caller wants of a nowcast.
 *
 * @param leads the lead times in ascending order; empty for all
 * @param bbox null for the whole grid
 * @param threshold in dBZ, for {@link Product#PROBABILITY}
 */
public record ProductRequest(
    Product product,
    List<Duration> leads,
    @Nullable BoundingBox bbox,
    double threshold,
    ZrRelation zr,
    Inflow inflow,
    Palette.Style palette) {

  /** Whether inflow cells keep their guessed values, or become no data. */
  public enum Inflow {
    KEEP,
    MASK
  }

  /** Whether a lead is in the reply. */
  boolean wants(Duration lead) {
    return leads.isEmpty() || leads.contains(lead);
  }

  /** Whether a lead must be forecast. An accumulation needs every lead up to the last wanted. */
  public boolean needs(Duration lead) {
    return wants(lead)
        || (product.quantity().cumulative() && lead.compareTo(leads.get(leads.size() - 1)) < 0);
  }

  /** The same product on the whole grid, at other leads. */
  public ProductRequest onWholeGrid(List<Duration> times) {
    return new ProductRequest(product, times, null, threshold, zr, inflow, palette);
  }

  /** The parameters that the values depend on, as a reply repeats them. */
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>(product.definition.settings(this));
    settings.put("inflow", inflow.name().toLowerCase(Locale.ROOT));
    return settings;
  }

  Map<String, String> rainSettings() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("zr", plain(zr.a()) + "," + plain(zr.b()));
    settings.put("hailCap", plain(zr.hailCap()));
    return settings;
  }

  GridWindow window(Grid grid) {
    return bbox == null ? GridWindow.all(grid) : bbox.window(grid);
  }

  /** A number without an exponent or trailing zeros. */
  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
