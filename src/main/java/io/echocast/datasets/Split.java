package io.echocast.datasets;

import io.echocast.grid.InputException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * How a data set is divided into parts. Whole events, or whole days in UTC, are assigned at random.
 * A run of frames is cut wherever its part changes, so no frame or window is in two parts.
 *
 * @param by {@code events}, {@code days}, or {@code auto}: days if an event lasts over a day
 * @param validation the share of events or days on which training decides when to stop and which
 *     weights to keep
 * @param test the share that training never sees
 */
public record Split(String by, double validation, double test, long seed) {
  /** Runs closer than this are the same weather, and stay together. */
  private static final Duration SAME_EVENT = Duration.ofHours(1);

  /** A run of frames, or a piece of one, and the part that it belongs to. */
  record Piece(FrameSeries series, SplitPart part) {}

  /** The pieces, oldest first, and the unit that was assigned: events or days. */
  record Result(String by, List<Piece> pieces) {}

  public Split {
    if (!Set.of("auto", "events", "days").contains(by)) {
      throw new InputException("'split' must be auto, events or days, not '%s'.".formatted(by));
    }
    if (!(validation >= 0 && test >= 0 && validation + test < 1)) {
      throw new InputException(
          "'validationShare' and 'testShare' must be 0 or more, and less than 1 together.");
    }
  }

  Result apply(List<FrameSeries> allSeries) {
    List<List<FrameSeries>> events = events(allSeries, false);
    if (events.size() < 2) {
      // All the runs have the same times, as happens with placeholder dates.
      events = events(allSeries, true);
    }
    boolean days =
        by.equals("days") || (by.equals("auto") && events.stream().anyMatch(Split::isOverADay));
    List<Piece> pieces = new ArrayList<>(days ? byDays(allSeries) : byEvents(events));
    pieces.removeIf(piece -> piece.series().windows() == 0);
    pieces.sort(Comparator.comparing(piece -> piece.series().start()));
    return new Result(days ? "days" : "events", pieces);
  }

  private List<Piece> byEvents(List<List<FrameSeries>> events) {
    List<SplitPart> parts = draw(events.size());
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < events.size(); i++) {
      for (FrameSeries series : events.get(i)) {
        pieces.add(new Piece(series, parts.get(i)));
      }
    }
    return pieces;
  }

  private List<Piece> byDays(List<FrameSeries> allSeries) {
    // Only days that hold a window are assigned at random. The others go with a neighbour.
    NavigableMap<LocalDate, SplitPart> days = new TreeMap<>();
    for (FrameSeries series : allSeries) {
      for (int i = 0; i < series.windows(); i++) {
        if (day(series, i).equals(day(series, i + FrameSeries.SHORTEST - 1))) {
          days.put(day(series, i), SplitPart.TRAINING);
        }
      }
    }
    days.putIfAbsent(
        days.isEmpty() ? day(allSeries.get(0), 0) : days.firstKey(), SplitPart.TRAINING);
    var parts = draw(days.size()).iterator();
    days.replaceAll((day, part) -> parts.next());
    List<Piece> pieces = new ArrayList<>();
    for (FrameSeries series : allSeries) {
      int from = 0;
      for (int i = 1; i <= series.frames().size(); i++) {
        SplitPart part = side(days, day(series, from));
        if (i == series.frames().size() || side(days, day(series, i)) != part) {
          pieces.add(new Piece(series.slice(from, i), part));
          from = i;
        }
      }
    }
    return pieces;
  }

  /**
   * Assigns a part to each event or day. Any share above 0 gets at least one, as long as one is
   * left for training.
   */
  private List<SplitPart> draw(int units) {
    int forValidation = Math.min(count(validation, units), units - 1);
    int forTest = Math.min(count(test, units), units - 1 - forValidation);
    List<SplitPart> parts =
        new ArrayList<>(Collections.nCopies(forValidation, SplitPart.VALIDATION));
    parts.addAll(Collections.nCopies(forTest, SplitPart.TEST));
    parts.addAll(Collections.nCopies(units - parts.size(), SplitPart.TRAINING));
    Collections.shuffle(parts, new Random(seed));
    return parts;
  }

  private static int count(double share, int units) {
    return share == 0 ? 0 : (int) Math.max(1, Math.round(share * units));
  }

  private static List<List<FrameSeries>> events(List<FrameSeries> allSeries, boolean trackByTrack) {
    List<FrameSeries> sorted = new ArrayList<>(allSeries);
    sorted.sort(
        Comparator.<FrameSeries>comparingInt(series -> trackByTrack ? series.track() : 0)
            .thenComparing(FrameSeries::start));
    List<List<FrameSeries>> events = new ArrayList<>();
    Instant end = Instant.MIN;
    for (int i = 0; i < sorted.size(); i++) {
      FrameSeries series = sorted.get(i);
      if (series.start().isAfter(end.plus(SAME_EVENT))
          || (trackByTrack && series.track() != sorted.get(i - 1).track())) {
        events.add(new ArrayList<>());
        end = series.end();
      }
      events.get(events.size() - 1).add(series);
      end = Collections.max(List.of(end, series.end()));
    }
    return events;
  }

  private static boolean isOverADay(List<FrameSeries> event) {
    Instant limit = event.get(0).start().plus(Duration.ofDays(1));
    return event.stream().anyMatch(series -> series.end().isAfter(limit));
  }

  private static SplitPart side(NavigableMap<LocalDate, SplitPart> days, LocalDate day) {
    Map.Entry<LocalDate, SplitPart> before = days.floorEntry(day);
    return Objects.requireNonNullElse(before, days.firstEntry()).getValue();
  }

  private static LocalDate day(FrameSeries series, int frame) {
    return LocalDate.ofInstant(series.frames().get(frame).time(), ZoneOffset.UTC);
  }
}
