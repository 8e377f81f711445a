package io.echocast.products.gridded;

import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import java.util.Locale;

/** The gridded products. To add one, write its {@link ProductDefinition} and add a line here. */
public enum Product {
  REFLECTIVITY(new ReflectivityProduct()),
  RAIN_RATE(new RainRateProduct()),
  ACCUMULATION(new AccumulationProduct()),
  PROBABILITY(new ProbabilityProduct());

  @SuppressWarnings("ImmutableEnumChecker") // A definition keeps no state that changes.
  final ProductDefinition definition;

  Product(ProductDefinition definition) {
    this.definition = definition;
  }

  /** The name in requests, such as {@code rain-rate}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Quantity quantity() {
    return definition.quantity();
  }

  public Palette palette(Palette.Style style) {
    return quantity().scale().palette(style);
  }
}
