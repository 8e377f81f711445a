package io.echocast.io.netcdf;

import io.echocast.grid.InputException;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.TimeParser;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decodes time coordinates. */
public final class CfTime {
  private static final LocalDateTime UNIX_EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);
  private static final LocalDateTime GREGORIAN_REFORM = LocalDateTime.of(1582, 10, 15, 0, 0);
  private static final Pattern SINCE = Pattern.compile("(?i)\\s+since\\s+");
  private static final double FURTHEST_SECONDS = 1e11;

  private CfTime() {}

  /**
   * A variable's values as times; empty if they are not times.
   *
   * @param described the variable whose units and calendar apply: itself, or the one that it bounds
   * @param radar whether the user's time zone applies, as it does not to weather models
   */
  static List<Instant> decode(
      Variable variable, Variable described, ReadContext context, boolean radar)
      throws IOException {
    if (variable.numeric() && SINCE.matcher(described.units()).find()) {
      return fromCfUnits(
          variable.values(), described.name(), described.attributes(), context, radar);
    }
    List<String> texts = new ArrayList<>();
    if (variable.numeric()) {
      for (double value : variable.values()) {
        // Unix time has ten digits, and a date with its time of day twelve or fourteen.
        boolean unix = value >= 5e8 && value < 1.9e9;
        texts.add(unix ? Instant.ofEpochSecond(Math.round(value)).toString() : "" + (long) value);
      }
    } else {
      texts.addAll(variable.texts().run());
    }
    List<Instant> times = new ArrayList<>();
    for (String text : texts) {
      Optional<TimeParser.ParsedTime> parsed = TimeParser.parse(text);
      if (parsed.isEmpty()) {
        return List.of();
      }
      times.add(
          radar
              ? context.place(parsed.get(), "'" + variable.name() + "'")
              : parsed.get().in(ZoneOffset.UTC));
    }
    return times;
  }

  /** Converts one value in CF time units, such as "minutes since 2020-06-25", for a radar file. */
  public static Instant fromCfUnits(
      double count, String units, String calendar, ReadContext context) {
    Attributes attributes = new Attributes();
    attributes.put("units", units);
    attributes.put("calendar", calendar);
    return fromCfUnits(new double[] {count}, "time", attributes, context, true).get(0);
  }

  private static List<Instant> fromCfUnits(
      double[] counts, String name, Attributes attributes, ReadContext context, boolean radar) {
    String[] units = SINCE.split(attributes.text("units", "unit"), 2);
    String calendar = attributes.text("calendar").toLowerCase(Locale.ROOT);
    Optional<TimeParser.ParsedTime> origin = TimeParser.parse(units[units.length - 1]);
    double unit = TimeParser.seconds(units[0]);
    if (origin.isEmpty()
        || Double.isNaN(unit)
        || !calendar.matches("|standard|gregorian|proleptic_gregorian")) {
      throw new InputException(
          "The times in '"
              + name
              + "' ("
              + (attributes.text("units", "unit") + " " + calendar).strip()
              + ") are not understood. Write them as, for example, seconds since 1970-01-01"
              + " 00:00:00 in the standard calendar.");
    }
    LocalDateTime start = origin.get().local();
    if (start.isBefore(GREGORIAN_REFORM) && !calendar.equals("proleptic_gregorian")) {
      start = fromJulian(start.toLocalDate()).atTime(start.toLocalTime());
    }
    ZoneId stated = origin.get().zone();
    ZoneId zone =
        stated == null && radar ? zoneOf(start, name, attributes, context) : ZoneOffset.UTC;
    List<Instant> times = new ArrayList<>();
    for (double count : counts) {
      if (!(Math.abs(count * unit) < FURTHEST_SECONDS)) {
        throw new InputException(
            "'" + name + "' has a missing or impossible time. Write the file again.");
      }
      long elapsed = Math.round(count * unit);
      times.add(
          stated == null
              ? start.plusSeconds(elapsed).atZone(zone).toInstant()
              : start.atZone(stated).toInstant().plusSeconds(elapsed));
    }
    return times;
  }

  /**
   * The zone of time units that name none. CF says UTC, but many files are in local time, so the
   * {@code timezone} parameter applies.
   */
  private static ZoneId zoneOf(
      LocalDateTime start, String name, Attributes attributes, ReadContext context) {
    Optional<ZoneId> labelled = TimeParser.zone(attributes.text("timezone", "time_zone"));
    if (start.equals(UNIX_EPOCH)) {
      return ZoneOffset.UTC;
    }
    if (labelled.isPresent()) {
      return labelled.get();
    }
    ZoneId zone = context.options().timezone().orElse(ZoneOffset.UTC);
    if (!zone.normalized().equals(ZoneOffset.UTC)) {
      context.warn(
          "The units of '" + name + "' name no zone, so timezone=" + zone + " is applied.");
    }
    return zone;
  }

  private static LocalDate fromJulian(LocalDate date) {
    int early = (14 - date.getMonthValue()) / 12;
    long year = date.getYear() + 4800L - early;
    int month = date.getMonthValue() + 12 * early - 3;
    long day = date.getDayOfMonth() + (153L * month + 2) / 5 + 365 * year + year / 4 - 32_083;
    return date.with(JulianFields.JULIAN_DAY, day);
  }
}
