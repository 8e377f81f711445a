package io.echocast.io.format;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The unit of a radar file's values: a quantity, and the factor that converts to its standard unit.
 */
public record RadarUnit(Quantity quantity, double factor) {
  /** What radar products measure. */
  public enum Quantity {
    /** In dBZ. */
    REFLECTIVITY,
    /** Z itself, in mm^6/m^3. */
    LINEAR_REFLECTIVITY,
    /** In mm/h. */
    RAIN_RATE,
    /** In mm over a scan's period. */
    ACCUMULATION
  }

  public static final RadarUnit DBZ = new RadarUnit(Quantity.REFLECTIVITY, 1);
  public static final RadarUnit MM_PER_HOUR = new RadarUnit(Quantity.RAIN_RATE, 1);
  public static final RadarUnit MM = new RadarUnit(Quantity.ACCUMULATION, 1);

  /**
   * Parses a unit of reflectivity or rain in any common spelling. A length is taken as a depth of
   * rain.
   */
  public static Optional<RadarUnit> of(String units) {
    String unit = normal(units).replace("kgm-2", "mm").replace("kg/m2", "mm");
    if (unit.matches("dbz[eh]?|db\\(z\\)")) {
      return Optional.of(DBZ);
    }
    if (unit.matches("mm6(m-3|/m3)")) {
      return Optional.of(new RadarUnit(Quantity.LINEAR_REFLECTIVITY, 1));
    }
    Matcher rain =
        Pattern.compile("(mm|cm|m|in|inch|inches)(?:/(\\d{0,2})([a-z]+)|([a-z]+)-1)?")
            .matcher(unit);
    if (!rain.matches()) {
      return Optional.empty();
    }
    double millimetres =
        switch (rain.group(1)) {
          case "mm" -> 1;
          case "cm" -> 10;
          case "m" -> 1000;
          default -> 25.4;
        };
    String per = rain.group(3) == null ? rain.group(4) : rain.group(3);
    if (per == null) {
      return Optional.of(new RadarUnit(Quantity.ACCUMULATION, millimetres));
    }
    int times =
        rain.group(2) == null || rain.group(2).isEmpty() ? 1 : Integer.parseInt(rain.group(2));
    double perHour = 3600 / (times * TimeParser.seconds(per));
    return Double.isFinite(perHour)
        ? Optional.of(new RadarUnit(Quantity.RAIN_RATE, millimetres * perHour))
        : Optional.empty();
  }

  /** Normalises a unit's spelling: lower case, with no spaces, dots, stars or carets. */
  public static String normal(String units) {
    return units.toLowerCase(Locale.ROOT).replace(" per ", "/").replaceAll("[\\s*^.]", "");
  }

  public boolean isReflectivity() {
    return quantity == Quantity.REFLECTIVITY || quantity == Quantity.LINEAR_REFLECTIVITY;
  }
}
