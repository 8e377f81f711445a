package io.echocast.feeds;

import io.echocast.feeds.Receipt.Outcome;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.NwpField;
import io.echocast.grid.NwpVariable;
import io.echocast.io.Delivery;
import io.echocast.io.NwpIndex;
import io.echocast.io.RadarIndex;
import io.echocast.registry.Refusals;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A feed's radar frames and NWP fields on the disk. Retention counts back from the latest frame,
 * not from the clock, so a feed that stops keeps its last hours. One thread may add while others
 * read.
 */
final class FrameStore {
  /** Bounds the disk whatever the times say: two fields a minute of retention. */
  private static final int FIELDS_A_MINUTE = 2;

  private final String feed;
  private final Duration retention;
  private final Path parametersFile;
  private final FieldSeries radar;
  private final Map<Layer, FieldSeries> nwp = new LinkedHashMap<>();

  private record Layer(NwpVariable variable, int level) {}

  record StoredParameters(Map<String, String> parameters) {}

  FrameStore(String feed, Path folder, Duration retention) {
    this.feed = feed;
    this.retention = retention;
    parametersFile = folder.resolve("parameters.json");
    radar = new FieldSeries(folder.resolve("radar"));
    for (NwpVariable variable : NwpVariable.values()) {
      for (int level = 0; level < NwpField.MAX_LEVELS; level++) {
        nwp.put(
            new Layer(variable, level),
            new FieldSeries(folder.resolve(variable.key() + "-" + level)));
      }
    }
  }

  FieldSeries radar() {
    return radar;
  }

  /** The read parameters that the last frames came with. */
  Map<String, String> parameters() {
    return DurableFiles.readJson(parametersFile, StoredParameters.class)
        .map(StoredParameters::parameters)
        .orElse(Map.of());
  }

  /** The earliest time that is kept. */
  Instant horizon() {
    return radar.latest().map(latest -> latest.minus(retention)).orElse(Instant.MIN);
  }

  /** Stores a delivery, telling {@code changed} of each frame that is new or has new values. */
  Receipt add(Delivery delivery, Consumer<Instant> changed) {
    Grid grid = delivery.radar().isPresent() ? checkedGrid(delivery) : grid().orElse(null);
    List<Instant> scans = delivery.radar().map(RadarIndex::times).orElse(List.of());
    Instant horizon =
        scans.stream()
            .map(time -> time.minus(retention))
            .reduce(horizon(), BinaryOperator.maxBy(Comparator.naturalOrder()));
    List<Receipt.Nwp> fields = new ArrayList<>();
    List<Receipt.Radar> frames = new ArrayList<>();
    try {
      for (Instant time : delivery.nwp().times()) {
        if (!time.isBefore(horizon)) {
          NwpIndex index = delivery.nwp();
          (grid == null ? index.read(time) : index.read(time, grid))
              .forEach(f -> fields.add(put(f)));
        }
      }
      for (Instant scan : scans) {
        Instant time = scan.truncatedTo(ChronoUnit.SECONDS);
        Outcome outcome = Outcome.EXPIRED;
        if (!time.isBefore(horizon)) {
          Field dbz = delivery.radar().orElseThrow().read(scan).dbz();
          outcome =
              radar.put(
                  time, new StoredField(Objects.requireNonNull(grid), dbz, delivery.warnings()));
        }
        frames.add(new Receipt.Radar(time, outcome));
        if (outcome.changed()) {
          changed.accept(time);
          keep(delivery.options().parameters());
        }
      }
    } finally {
      int most = (int) retention.toMinutes() * FIELDS_A_MINUTE;
      radar.retain(horizon(), most);
      nwp.values().forEach(series -> series.retain(horizon(), most));
    }
    List<String> warnings = new ArrayList<>(delivery.warnings());
    if (Stream.concat(scans.stream(), delivery.nwp().times().stream()).anyMatch(horizon::isAfter)) {
      warnings.add("What is older than " + horizon + " is not kept: see echocast.feeds.retention.");
    }
    return new Receipt(feed, frames, fields, warnings);
  }

  private Receipt.Nwp put(NwpField field) {
    Instant time = field.time().truncatedTo(ChronoUnit.SECONDS);
    Outcome outcome =
        Objects.requireNonNull(nwp.get(new Layer(field.variable(), field.level())))
            .put(time, new StoredField(field.grid(), field.values(), List.of()));
    return new Receipt.Nwp(field.variable().key(), field.level() + 1, time, outcome);
  }

  private void keep(Map<String, String> parameters) {
    if (!parameters.equals(parameters())) {
      DurableFiles.writeJson(parametersFile, new StoredParameters(parameters));
    }
  }

  /** The readable frames from {@code from} to {@code to}, both included, oldest first. */
  List<Frame> frames(Instant from, Instant to) {
    return radar.times().subSet(from, true, to, true).stream()
        .flatMap(time -> radar.read(time).map(field -> new Frame(time, field.values())).stream())
        .toList();
  }

  /** Of each variable and level, the fields next before and after each of some times. */
  List<NwpField> nwpAround(List<Instant> times) {
    List<NwpField> fields = new ArrayList<>();
    nwp.forEach(
        (layer, series) -> {
          Set<Instant> wanted = new TreeSet<>();
          for (Instant time : times) {
            Stream.of(series.times().floor(time), series.times().ceiling(time))
                .filter(Objects::nonNull)
                .forEach(wanted::add);
          }
          for (Instant time : wanted) {
            series
                .read(time)
                .map(f -> new NwpField(layer.variable(), layer.level(), time, f.grid(), f.values()))
                .ifPresent(fields::add);
          }
        });
    return fields;
  }

  private Optional<Grid> grid() {
    for (Instant time : radar.times().descendingSet()) {
      Optional<Grid> grid = radar.read(time).map(StoredField::grid);
      if (grid.isPresent()) {
        return grid;
      }
    }
    return Optional.empty();
  }

  /** The feed's grid, which its first frame set. */
  private Grid checkedGrid(Delivery delivery) {
    Grid sent = delivery.radar().orElseThrow().grid();
    Grid grid = grid().orElse(sent);
    if (!RadarIndex.coincide(grid, sent)) {
      throw Refusals.conflict(
          ("'%s': Its grid (%s) is not that of feed '%s' (%s). Send it to another feed, or delete"
                  + " this one first.")
              .formatted(delivery.radarName(), describe(sent), feed, describe(grid)));
    }
    return grid;
  }

  private static String describe(Grid grid) {
    return "%d x %d cells of %s x %s from %s, %s in %s"
        .formatted(
            grid.columns(),
            grid.rows(),
            grid.dx(),
            grid.dy(),
            grid.x0(),
            grid.y0(),
            grid.projection());
  }
}
