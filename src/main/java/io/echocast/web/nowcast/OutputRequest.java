package io.echocast.web.nowcast;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.ZrRelation;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Product;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The output parameters, checked, so that a bad one is refused before any work is done.
 *
 * @param leads in order; empty for all
 */
public record OutputRequest(
    Product product,
    OutputFormat format,
    List<Duration> leads,
    @Nullable BoundingBox bbox,
    double threshold,
    ZrRelation zr,
    Inflow inflow,
    Palette.Style palette) {
  private static final double DEFAULT_THRESHOLD = 30;

  /** What becomes of the guess in inflow cells. */
  enum Inflow {
    KEEP,
    MASK
  }

  public static OutputRequest of(OutputParameters given, @Nullable String accept, ZrRelation zr) {
    double threshold = given.threshold() == null ? DEFAULT_THRESHOLD : given.threshold();
    if (!(threshold >= 1 && threshold <= Frame.MAX_DBZ)) {
      throw new InputException("threshold must be from 1 to 70 dBZ, not " + threshold + ".");
    }
    return new OutputRequest(
        choice("product", given.product(), Product.REFLECTIVITY),
        given.format() == null
            ? OutputFormat.accepted(accept)
            : choice("format", given.format(), OutputFormat.JSON),
        given.leads() == null ? List.of() : leads(given.leads()),
        given.bbox() == null ? null : BoundingBox.parse(given.bbox()),
        threshold,
        zr.with(given.zr(), given.hailCap()),
        choice("inflow", given.inflow(), Inflow.KEEP),
        choice("palette", given.palette(), Palette.Style.STANDARD));
  }

  /** Whether the product draws on a lead. An accumulation draws on all up to its last. */
  boolean needs(Duration lead) {
    return leads.isEmpty()
        || leads.contains(lead)
        || (product == Product.ACCUMULATION && lead.compareTo(leads.get(leads.size() - 1)) < 0);
  }

  /** The same product on the whole grid, at other leads. */
  public OutputRequest whole(List<Duration> times) {
    return new OutputRequest(product, format, times, null, threshold, zr, inflow, palette);
  }

  /** A constant's name in requests. */
  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <T extends Enum<T>> T choice(
      String parameter, @Nullable String value, T fallback) {
    if (value == null) {
      return fallback;
    }
    List<T> all = List.of(fallback.getDeclaringClass().getEnumConstants());
    return all.stream()
        .filter(constant -> key(constant).equalsIgnoreCase(value))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no %s '%s'. Use one of: %s."
                        .formatted(
                            parameter,
                            value,
                            String.join(", ", all.stream().map(OutputRequest::key).toList()))));
  }

  private static List<Duration> leads(String text) {
    try {
      return Stream.of(text.split(",", -1))
          .map(minutes -> Duration.ofMillis(Math.round(Double.parseDouble(minutes) * 60_000)))
          .distinct()
          .sorted()
          .toList();
    } catch (NumberFormatException e) {
      throw new InputException(
          "leads='" + text + "' is not a list of minutes. Give them as in leads=30,60.", e);
    }
  }
}
