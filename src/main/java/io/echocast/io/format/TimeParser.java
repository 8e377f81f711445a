package io.echocast.io.format;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses times as they are written in metadata and file names. */
public final class TimeParser {
  /** A local date and time, with its zone if the text gave one. */
  public record ParsedTime(LocalDateTime local, @Nullable ZoneId zone) {
    public Instant in(ZoneId fallback) {
      return local.atZone(zone == null ? fallback : zone).toInstant();
    }
  }

  private static final Pattern SEPARATED =
      Pattern.compile(
          "(\\d{1,4})[-/:](\\d\\d?)[-/:](\\d\\d?)"
              + "(?:[Tt_ ] *(\\d\\d?)(?:[:_](\\d\\d?)(?:[:_](\\d\\d?)(?:[.,]\\d*)?)?)?)?(.*)");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[-Tt_ ]?(\\d\\d)(\\d\\d)(\\d\\d)?(\\D.*|)");
  private static final Pattern IN_NAME =
      Pattern.compile(
          "(?<!\\d)((?:19|20)\\d\\d)[-_./]?(\\d\\d)[-_./]?(\\d\\d)[-_.T /]?"
              + "(\\d\\d)[-_.:h]?(\\d\\d)(?:[-_.:]?(\\d\\d))?(?!\\d)"
              + "((?i:Z|[-_. ]?(?:UTC|BJT))(?![A-Za-z])|\\+\\d\\d:?\\d\\d|)");
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT)? *([-+]?)(\\d\\d?):?(\\d\\d)?");

  private TimeParser() {}

  /** The seconds in a unit of time; NaN if it is not one. */
  public static double seconds(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT)) {
      case "ns", "nanosecond", "nanoseconds" -> 1e-9;
      case "us", "microsecond", "microseconds" -> 1e-6;
      case "ms", "msec", "msecs", "millisecond", "milliseconds" -> 1e-3;
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "min", "mins", "minute", "minutes" -> 60;
      case "h", "hr", "hrs", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      default -> Double.NaN;
    };
  }

  /** Parses text that is a time and nothing else. */
  public static Optional<ParsedTime> parse(String text) {
    Matcher match = SEPARATED.matcher(text.strip());
    if (!match.matches()) {
      match = COMPACT.matcher(text.strip());
    }
    return match.matches() ? parsed(match, match.group(7)) : Optional.empty();
  }

  /** The last time in a file name: where there are two, the first is when the file was made. */
  public static Optional<ParsedTime> inName(String name) {
    Optional<ParsedTime> last = Optional.empty();
    for (Matcher match = IN_NAME.matcher(name); match.find(); ) {
      Optional<ParsedTime> parsed = parsed(match, match.group(7).replaceFirst("^[-_. ]", ""));
      last = parsed.isPresent() ? parsed : last;
    }
    return last;
  }

  /**
   * Parses a zone's name or offset. The plus sign is optional, since a query string turns it into a
   * space.
   */
  public static Optional<ZoneId> zone(String text) {
    String upper = text.strip().toUpperCase(Locale.ROOT);
    Matcher offset = OFFSET.matcher(upper);
    try {
      if (offset.matches()) {
        int sign = offset.group(1).equals("-") ? -1 : 1;
        return Optional.of(
            ZoneOffset.ofHoursMinutes(sign * number(offset, 2), sign * number(offset, 3)));
      }
      return Optional.of(
          switch (upper) {
            case "Z", "UTC", "GMT", "(UTC)" -> ZoneOffset.UTC;
            case "BJT", "BEIJING" -> ZoneOffset.ofHours(8);
            default -> ZoneId.of(text.strip());
          });
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Optional<ParsedTime> parsed(Matcher match, String zoneText) {
    Optional<ZoneId> zone = zone(zoneText.replaceFirst("\\[.*]$", ""));
    if (zone.isEmpty() && !zoneText.isBlank()) {
      return Optional.empty();
    }
    try {
      LocalDateTime local =
          LocalDateTime.of(
              number(match, 1),
              number(match, 2),
              number(match, 3),
              number(match, 4),
              number(match, 5),
              number(match, 6));
      return Optional.of(new ParsedTime(local, zone.orElse(null)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }
}
