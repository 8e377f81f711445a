package io.echocast.io;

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

/** Times as metadata and file names spell them. */
final class Times {
  /** A clock reading, and its zone if the text gave one. */
  record Stamp(LocalDateTime local, @Nullable ZoneId zone) {
    Instant in(ZoneId fallback) {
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

  private Times() {}

  /** Parses text that is a time and nothing else. */
  static Optional<Stamp> parse(String text) {
    Matcher match = SEPARATED.matcher(text.strip());
    if (!match.matches()) {
      match = COMPACT.matcher(text.strip());
    }
    return match.matches() ? stamp(match, match.group(7)) : Optional.empty();
  }

  /** The last time in a file name: where there are two, the first is when the file was made. */
  static Optional<Stamp> inName(String name) {
    Optional<Stamp> last = Optional.empty();
    for (Matcher match = IN_NAME.matcher(name); match.find(); ) {
      Optional<Stamp> stamp = stamp(match, match.group(7).replaceFirst("^[-_. ]", ""));
      last = stamp.isPresent() ? stamp : last;
    }
    return last;
  }

  /**
   * Parses a zone's name or offset. A query string turns a plus into a space, so none is needed.
   */
  static Optional<ZoneId> zone(String text) {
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

  private static Optional<Stamp> stamp(Matcher match, String zoneText) {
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
      return Optional.of(new Stamp(local, zone.orElse(null)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }
}
