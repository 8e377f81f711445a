package io.echocast.web.edr;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.io.write.GriddedProduct;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Selects a nowcast's leads by EDR's {@code datetime}. */
final class DatetimeParameter {
  private static final Pattern REPEATING = Pattern.compile("R(\\d{1,4})/([^/]+)/(P[^/]+)");

  private DatetimeParameter() {}

  /**
   * The lead times whose valid time is selected, in order. Throws if there is none.
   *
   * @param text a list of times, intervals such as {@code START/..}, and {@code R4/START/PT30M}
   */
  static List<Duration> leads(String text, Nowcast nowcast) {
    Predicate<Instant> wanted;
    try {
      wanted =
          Stream.of(text.split(",", -1))
              .map(part -> selector(part.strip()))
              .reduce(Predicate::or)
              .orElseThrow();
    } catch (DateTimeException | ArithmeticException e) {
      throw new InputException(
          "datetime='%.120s' is no time. Give it with its zone, as in %s, or as START/END with .. for an open end."
              .formatted(text, nowcast.referenceTime().plus(nowcast.step())),
          e);
    }
    Instant now = nowcast.referenceTime();
    List<Duration> all = nowcast.leads().stream().map(Lead::ahead).toList();
    List<Duration> leads = all.stream().filter(lead -> wanted.test(now.plus(lead))).toList();
    if (leads.isEmpty()) {
      throw new InputException(
          "datetime='%.120s' holds no time of this run, which has one every %s minutes from %s to %s."
              .formatted(
                  text,
                  GriddedProduct.minutes(nowcast.step()),
                  now.plus(all.get(0)),
                  now.plus(all.get(all.size() - 1))));
    }
    return leads;
  }

  private static Predicate<Instant> selector(String part) {
    Matcher repeating = REPEATING.matcher(part);
    if (repeating.matches()) {
      Instant first = time(repeating.group(2));
      Duration period = Duration.parse(repeating.group(3));
      Set<Instant> times =
          IntStream.range(0, Integer.parseInt(repeating.group(1)))
              .mapToObj(k -> first.plus(period.multipliedBy(k)))
              .collect(Collectors.toSet());
      return times::contains;
    }
    String[] ends = part.split("/", 2);
    if (ends.length == 1) {
      return time(part)::equals;
    }
    Instant start = isOpen(ends[0]) ? Instant.MIN : time(ends[0]);
    Instant end = isOpen(ends[1]) ? Instant.MAX : time(ends[1]);
    return time -> !time.isBefore(start) && !time.isAfter(end);
  }

  private static boolean isOpen(String end) {
    return end.isEmpty() || end.equals("..");
  }

  /** The + of an offset arrives as a space unless the client escaped it. */
  private static Instant time(String text) {
    return OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
  }
}
