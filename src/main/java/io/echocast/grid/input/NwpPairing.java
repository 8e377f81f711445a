package io.echocast.grid.input;

import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.input.NwpBackground.Layer;
import io.echocast.grid.input.NwpBackground.Omission;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Which NWP time goes with which radar frame. As in Wang et al. (2025), the latest fields are
 * paired in order with the frames, with no interpolation in time. Where the model's output is too
 * sparse for that, each frame takes the nearest field.
 */
public final class NwpPairing {
  /** Fields further than this from the latest frame are left out. */
  public static final Duration STALE = Duration.ofHours(2);

  private static final Duration FRESH = Duration.ofHours(1);
  private static final Duration CLOCK_SLACK = Duration.ofMinutes(5);
  private static final Duration RAPID_UPDATE = Duration.ofMinutes(15);

  private NwpPairing() {}

  /** Chooses one of the {@code available} times for each frame. There must be at least one. */
  public static List<Instant> choose(Collection<Instant> available, List<Instant> frames) {
    Instant now = frames.get(frames.size() - 1);
    NavigableSet<Instant> all = new TreeSet<>(available);
    NavigableSet<Instant> known = all.subSet(now.minus(FRESH), true, now.plus(CLOCK_SLACK), true);
    Instant anchor = nearest(known.isEmpty() ? all : known, now);
    List<Instant> earlier = new ArrayList<>(all.headSet(anchor, true));
    if (earlier.size() >= frames.size()) {
      List<Instant> latest = earlier.subList(earlier.size() - frames.size(), earlier.size());
      if (apart(latest.get(0), anchor).compareTo(RAPID_UPDATE.multipliedBy(frames.size() - 1L)) <= 0
          && apart(latest.get(0), frames.get(0)).compareTo(STALE) <= 0
          && !latest.get(0).isAfter(frames.get(0).plus(RAPID_UPDATE))) {
        return List.copyOf(latest);
      }
    }
    return frames.stream().map(frame -> nearest(earlier, frame)).toList();
  }

  static NwpBackground pair(
      Grid radar, List<Instant> frames, List<NwpField> fields, Consumer<String> warnings) {
    if (fields.isEmpty()) {
      return NwpBackground.NONE;
    }
    List<LonLat> places =
        GridWindow.probes(radar).stream().map(c -> radar.lonLat(c.row(), c.column())).toList();
    List<Layer> layers = new ArrayList<>();
    List<Omission> omissions = new ArrayList<>();
    for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
      for (List<NwpVariable> group :
          List.of(List.of(NwpVariable.U, NwpVariable.V), List.of(NwpVariable.RH))) {
        Map<NwpVariable, Map<Instant, NwpField>> supplied = new HashMap<>();
        for (NwpField field : fields) {
          if (field.level() == level && group.contains(field.variable())) {
            supplied
                .computeIfAbsent(field.variable(), unused -> new HashMap<>())
                .put(field.time(), field);
          }
        }
        if (supplied.isEmpty()) {
          continue;
        }
        String what =
            "The NWP "
                + (group.size() == 2 ? "wind" : "humidity")
                + (level == 0 ? "" : " at level " + (level + 1));
        try {
          layers.addAll(
              layers(group, supplied, frames, places, note -> warnings.accept(what + " " + note)));
        } catch (InputException unusable) {
          String reason = String.valueOf(unusable.getMessage());
          warnings.accept(what + " is left out: " + reason + ".");
          if (level == 0) {
            group.stream()
                .filter(supplied::containsKey)
                .forEach(variable -> omissions.add(new Omission(variable, reason)));
          }
        }
      }
    }
    return new NwpBackground(List.copyOf(layers), List.copyOf(omissions));
  }

  private static List<Layer> layers(
      List<NwpVariable> group,
      Map<NwpVariable, Map<Instant, NwpField>> supplied,
      List<Instant> frames,
      List<LonLat> places,
      Consumer<String> notes) {
    Set<Instant> times = new TreeSet<>(supplied.getOrDefault(group.get(0), Map.of()).keySet());
    group.forEach(variable -> times.retainAll(supplied.getOrDefault(variable, Map.of()).keySet()));
    if (times.isEmpty()) {
      throw new InputException("u and v are needed together, for the same time");
    }
    List<Instant> chosen = choose(times, frames);
    Instant now = frames.get(frames.size() - 1);
    Instant anchor = chosen.get(chosen.size() - 1);
    String distance =
        anchor
            + ", "
            + inWords(apart(anchor, now))
            + " "
            + (anchor.isBefore(now) ? "before" : "after")
            + " the latest radar frame";
    if (apart(anchor, now).compareTo(STALE) > 0) {
      boolean beijing = apart(anchor, now).minusHours(8).abs().compareTo(FRESH) < 0;
      throw new InputException(
          "it is stale, as its nearest time is "
              + distance
              + (beijing ? "; one of the two may be in Beijing time (see timezone)" : ""));
    }
    List<Layer> layers = new ArrayList<>();
    double covered = 1;
    for (NwpVariable variable : group) {
      List<NwpField> paired =
          chosen.stream().map(supplied.getOrDefault(variable, Map.of())::get).toList();
      covered = Math.min(covered, coverage(paired.get(paired.size() - 1), places));
      layers.add(new Layer(variable, paired.get(0).level(), paired));
    }
    if (covered == 0) {
      throw new InputException("it does not overlap the radar's grid, or has no values there");
    }
    if (covered < 0.9) {
      notes.accept("covers only about " + Math.round(100 * covered) + "% of the radar's grid.");
    }
    if (apart(anchor, now).compareTo(FRESH) > 0) {
      notes.accept("is for " + distance + ".");
    }
    return layers;
  }

  private static double coverage(NwpField field, List<LonLat> places) {
    return (double)
            places.stream()
                .map(field.grid()::locate)
                .filter(
                    c -> !Float.isNaN(field.values().sample((float) c.row(), (float) c.column())))
                .count()
        / places.size();
  }

  /** The time that is nearest to {@code to}. A tie goes to the earlier one. */
  private static Instant nearest(Collection<Instant> times, Instant to) {
    return times.stream()
        .min(Comparator.comparing((Instant time) -> apart(time, to)).thenComparing(time -> time))
        .orElseThrow();
  }

  private static String inWords(Duration span) {
    if (span.toDays() >= 2) {
      return span.toDays() + " days";
    }
    return span.toHours() >= 3 ? span.toHours() + " hours" : span.toMinutes() + " minutes";
  }

  private static Duration apart(Instant a, Instant b) {
    return Duration.between(a, b).abs();
  }
}
