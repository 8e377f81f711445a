package io.echocast.io.format;

import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpField;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A vertical level of a weather model. */
public record VerticalLevel(Kind kind, double value) {
  /** How a level is measured. */
  public enum Kind {
    /** Metres above the ground. */
    HEIGHT,
    /** Metres above the sea. */
    ALTITUDE,
    /** Hectopascals. */
    PRESSURE,
    /** A fraction of the surface pressure. */
    SIGMA,
    /** The model's own level number. */
    MODEL,
    /** The file has one level and does not say which. */
    UNSTATED
  }

  public static final VerticalLevel UNSTATED = new VerticalLevel(Kind.UNSTATED, 0);
  private static final Pattern TEXT =
      Pattern.compile("(\\d{1,5}(?:\\.\\d+)?) ?(m|hpa|mb)|level ?(\\d{1,4})");
  private static final double SEA_LEVEL_HPA = 1013.25;

  /** Parses a list such as {@code 1350m,700hPa,level12}. */
  static List<VerticalLevel> parse(String parameter, String list) {
    List<String> words = Arrays.stream(list.split(",", -1)).map(String::strip).toList();
    if (words.size() > NwpField.MAX_LEVELS) {
      throw new InputException(parameter + " takes at most three levels.");
    }
    return words.stream().map(word -> parseOne(parameter, word)).toList();
  }

  private static VerticalLevel parseOne(String parameter, String word) {
    Matcher match = TEXT.matcher(word.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      throw new InputException(
          parameter + " '" + word + "' is not a level. Write it as 1350m, 850hPa or level12.");
    }
    return match.group(3) != null
        ? new VerticalLevel(Kind.MODEL, Integer.parseInt(match.group(3)))
        : new VerticalLevel(
            match.group(2).equals("m") ? Kind.HEIGHT : Kind.PRESSURE,
            Double.parseDouble(match.group(1)));
  }

  /**
   * The level's height in metres in the standard atmosphere, over ground at sea level. NaN for a
   * level that has only a number.
   */
  public double nominalHeight() {
    return switch (kind) {
      case HEIGHT, ALTITUDE -> value;
      case PRESSURE -> 44_330 * (1 - Math.pow(value / SEA_LEVEL_HPA, 0.1903));
      case SIGMA -> 44_330 * (1 - Math.pow(value, 0.1903));
      case MODEL, UNSTATED -> Double.NaN;
    };
  }

  @Override
  public String toString() {
    String number =
        Double.isFinite(value)
            ? BigDecimal.valueOf(value)
                .round(new MathContext(5))
                .stripTrailingZeros()
                .toPlainString()
            : "?";
    return switch (kind) {
      case HEIGHT -> number + " m";
      case ALTITUDE -> number + " m above sea level";
      case PRESSURE -> number + " hPa";
      case SIGMA -> "sigma " + number;
      case MODEL -> "level " + number;
      case UNSTATED -> "its only level";
    };
  }
}
