package io.echocast.registry.datasets;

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
 * How a data set is divided. Whole events or whole days in UTC are drawn at random, and a run is
 * cut wherever its side changes, so that no frame, and hence no window, lies on two sides.
 *
 * @param by {@code events}, {@code days}, or {@code auto}: days if an event lasts over a day
 * @param validation the share of events or days that training stops and chooses its weights on
 * @param test the share that training never sees
 */
public record Split(String by, double validation, double test, long seed) {
  /** Runs closer than this are the same weather, and stay together. */
  private static final Duration SAME_EVENT = Duration.ofHours(1);

  /** A run, or a piece of one, and its side. */
  record Piece(Run run, Part part) {}

  /** The pieces, oldest first, and what they were drawn by: events or days. */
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

  Result apply(List<Run> runs) {
    List<List<Run>> events = events(runs, false);
    if (events.size() < 2) {
      // Records that all share their times, as those with placeholder dates do.
      events = events(runs, true);
    }
    boolean days =
        by.equals("days") || (by.equals("auto") && events.stream().anyMatch(Split::isOverADay));
    List<Piece> pieces = new ArrayList<>(days ? byDays(runs) : byEvents(events));
    pieces.removeIf(piece -> piece.run().windows() == 0);
    pieces.sort(Comparator.comparing(piece -> piece.run().start()));
    return new Result(days ? "days" : "events", pieces);
  }

  private List<Piece> byEvents(List<List<Run>> events) {
    List<Part> parts = draw(events.size());
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < events.size(); i++) {
      for (Run run : events.get(i)) {
        pieces.add(new Piece(run, parts.get(i)));
      }
    }
    return pieces;
  }

  private List<Piece> byDays(List<Run> runs) {
    // Only days that hold a window are drawn. The others go with a neighbour.
    NavigableMap<LocalDate, Part> days = new TreeMap<>();
    for (Run run : runs) {
      for (int i = 0; i < run.windows(); i++) {
        if (day(run, i).equals(day(run, i + Run.SHORTEST - 1))) {
          days.put(day(run, i), Part.TRAINING);
        }
      }
    }
    days.putIfAbsent(days.isEmpty() ? day(runs.get(0), 0) : days.firstKey(), Part.TRAINING);
    var parts = draw(days.size()).iterator();
    days.replaceAll((day, part) -> parts.next());
    List<Piece> pieces = new ArrayList<>();
    for (Run run : runs) {
      int from = 0;
      for (int i = 1; i <= run.frames().size(); i++) {
        Part part = side(days, day(run, from));
        if (i == run.frames().size() || side(days, day(run, i)) != part) {
          pieces.add(new Piece(run.slice(from, i), part));
          from = i;
        }
      }
    }
    return pieces;
  }

  /** A side for each of some units. Any share above 0 gets one, if one is left for training. */
  private List<Part> draw(int units) {
    int forValidation = Math.min(count(validation, units), units - 1);
    int forTest = Math.min(count(test, units), units - 1 - forValidation);
    List<Part> parts = new ArrayList<>(Collections.nCopies(forValidation, Part.VALIDATION));
    parts.addAll(Collections.nCopies(forTest, Part.TEST));
    parts.addAll(Collections.nCopies(units - parts.size(), Part.TRAINING));
    Collections.shuffle(parts, new Random(seed));
    return parts;
  }

  private static int count(double share, int units) {
    return share == 0 ? 0 : (int) Math.max(1, Math.round(share * units));
  }

  private static List<List<Run>> events(List<Run> runs, boolean trackByTrack) {
    List<Run> sorted = new ArrayList<>(runs);
    sorted.sort(
        Comparator.<Run>comparingInt(run -> trackByTrack ? run.track() : 0)
            .thenComparing(Run::start));
    List<List<Run>> events = new ArrayList<>();
    Instant end = Instant.MIN;
    for (int i = 0; i < sorted.size(); i++) {
      Run run = sorted.get(i);
      if (run.start().isAfter(end.plus(SAME_EVENT))
          || (trackByTrack && run.track() != sorted.get(i - 1).track())) {
        events.add(new ArrayList<>());
        end = run.end();
      }
      events.get(events.size() - 1).add(run);
      end = Collections.max(List.of(end, run.end()));
    }
    return events;
  }

  private static boolean isOverADay(List<Run> event) {
    Instant limit = event.get(0).start().plus(Duration.ofDays(1));
    return event.stream().anyMatch(run -> run.end().isAfter(limit));
  }

  private static Part side(NavigableMap<LocalDate, Part> days, LocalDate day) {
    Map.Entry<LocalDate, Part> before = days.floorEntry(day);
    return Objects.requireNonNullElse(before, days.firstEntry()).getValue();
  }

  private static LocalDate day(Run run, int frame) {
    return LocalDate.ofInstant(run.frames().get(frame).time(), ZoneOffset.UTC);
  }
}
