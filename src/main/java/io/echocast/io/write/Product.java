package io.echocast.io.write;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The gridded products, with their names and units. */
public enum Product {
  REFLECTIVITY("radar reflectivity", "equivalent_reflectivity_factor", "dBZ", 2),
  RAIN_RATE("rain rate", "rainfall_rate", "mm h-1", 3),
  ACCUMULATION("rain since the reference time", "thickness_of_rainfall_amount", "mm", 3),
  PROBABILITY("probability of reaching the reflectivity threshold", null, "1", 3);

  private final String description;
  private final @Nullable String standardName;
  private final String units;
  private final int decimals;

  Product(String description, @Nullable String standardName, String units, int decimals) {
    this.description = description;
    this.standardName = standardName;
    this.units = units;
    this.decimals = decimals;
  }

  /** The name in requests, such as {@code rain-rate}. */
  public String key() {
    return variable().replace('_', '-');
  }

  /** As UDUNITS spells them. */
  public String units() {
    return units;
  }

  String variable() {
    return name().toLowerCase(Locale.ROOT);
  }

  String description() {
    return description;
  }

  /** The CF standard name, if there is one. */
  @Nullable String standardName() {
    return standardName;
  }

  /** The decimals that JSON keeps. */
  int decimals() {
    return decimals;
  }
}
