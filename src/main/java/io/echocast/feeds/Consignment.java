package io.echocast.feeds;

import io.echocast.feeds.Receipt.Outcome;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.NwpField;
import io.echocast.io.Delivery;
import io.echocast.io.NwpIndex;
import io.echocast.io.RadarIndex;
import io.echocast.registry.Refusals;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A delivery on its way into a feed. Its fields are decoded and written first, which is slow and
 * holds up nobody; one change then enters all of them or none.
 */
final class Consignment {
  private final Delivery delivery;
  private final FeedFolder folder;
  private final FeedStore.Change change;
  private final Duration retention;
  private final FrameStore held;
  private final Instant horizon;
  private final @Nullable Grid grid;
  private final List<Item> frames = new ArrayList<>();
  private final List<NwpItem> fields = new ArrayList<>();
  private @Nullable Receipt receipt;

  /**
   * One field of the delivery.
   *
   * @param file null if it was not written, being repeated or expired
   * @param rival the file that the feed held for its time when it was written
   * @param against what it is to that file: new, repeated, replaced or expired
   */
  private record Item(
      Instant time, @Nullable String file, @Nullable String rival, Outcome against) {}

  private record NwpItem(String variable, int level, String series, Item item) {}

  /** Writes the files. */
  Consignment(Delivery delivery, FeedStore store, FeedStore.Change change, Duration retention) {
    this.delivery = delivery;
    this.change = change;
    this.retention = retention;
    folder = store.folder();
    held = new FrameStore(folder, store.read().state().holdings());
    grid = grid(held);
    horizon =
        scans().stream()
            .map(time -> time.minus(retention))
            .reduce(
                held.holdings().horizon(retention),
                BinaryOperator.maxBy(Comparator.naturalOrder()));
    NwpIndex nwp = delivery.nwp();
    for (Instant time : nwp.times()) {
      if (!time.isBefore(horizon)) {
        (grid == null ? nwp.read(time) : nwp.read(time, grid)).forEach(this::write);
      }
    }
    scans().forEach(this::write);
  }

  /** The state with the delivery in it. Other deliveries may have got in since it was written. */
  FeedState enter(FeedState state) {
    FrameStore now = new FrameStore(folder, state.holdings());
    if (!frames.isEmpty() && held.holdings().radar().isEmpty()) {
      grid(now);
    }
    Map<String, NavigableMap<Instant, String>> series =
        state.holdings().retained(retention).series();
    List<Receipt.Nwp> nwp = new ArrayList<>();
    for (NwpItem field : fields) {
      Outcome outcome = enter(field.item(), field.series(), series, now);
      nwp.add(new Receipt.Nwp(field.variable(), field.level() + 1, field.item().time(), outcome));
    }
    List<Receipt.Radar> radar = new ArrayList<>();
    for (Item frame : frames) {
      radar.add(new Receipt.Radar(frame.time(), enter(frame, Holdings.RADAR, series, now)));
    }
    receipt = new Receipt(folder.feedName(), radar, nwp, warnings());
    List<Instant> changed =
        radar.stream().filter(frame -> frame.outcome().changed()).map(Receipt.Radar::time).toList();
    Map<String, String> parameters =
        changed.isEmpty() ? state.holdings().parameters() : delivery.options().parameters();
    return state
        .with(new Holdings(series, parameters).retained(retention))
        .with(state.backlog().arriving(changed));
  }

  /** What became of each field when the delivery was last entered. */
  Receipt receipt() {
    return Objects.requireNonNull(receipt);
  }

  private Outcome enter(
      Item item, String name, Map<String, NavigableMap<Instant, String>> series, FrameStore now) {
    String file = item.file();
    if (file == null) {
      return item.against();
    }
    if (item.time().isBefore(now.holdings().horizon(retention))) {
      return Outcome.EXPIRED;
    }
    NavigableMap<Instant, String> files = series.computeIfAbsent(name, unused -> new TreeMap<>());
    String rival = files.get(item.time());
    Outcome outcome =
        Objects.equals(rival, item.rival())
            ? item.against()
            : now.read(file).map(field -> compare(field, now.read(rival))).orElse(item.against());
    if (outcome.changed()) {
      files.put(item.time(), file);
    }
    return outcome == Outcome.NEW && files.higherKey(item.time()) != null ? Outcome.LATE : outcome;
  }

  private void write(Instant scan) {
    Instant time = scan.truncatedTo(ChronoUnit.SECONDS);
    if (time.isBefore(horizon)) {
      frames.add(new Item(time, null, null, Outcome.EXPIRED));
      return;
    }
    Field dbz = delivery.radar().orElseThrow().read(scan).dbz();
    StoredField frame = new StoredField(Objects.requireNonNull(grid), dbz, delivery.warnings());
    frames.add(write(Holdings.RADAR, time, frame));
  }

  private void write(NwpField field) {
    String series = Holdings.layer(field.variable(), field.level());
    Item item =
        write(
            series,
            field.time().truncatedTo(ChronoUnit.SECONDS),
            new StoredField(field.grid(), field.values(), List.of()));
    fields.add(new NwpItem(field.variable().key(), field.level(), series, item));
  }

  private Item write(String series, Instant time, StoredField field) {
    String rival = held.holdings().of(series).get(time);
    Outcome against = compare(field, held.read(rival));
    if (against == Outcome.REPEATED) {
      return new Item(time, null, rival, against);
    }
    String file = change.adding(FeedFolder.newFile(series, time, ".field"));
    field.write(folder.resolve(file));
    return new Item(time, file, rival, against);
  }

  private static Outcome compare(StoredField field, Optional<StoredField> rival) {
    return rival
        .map(other -> field.isSameAs(other) ? Outcome.REPEATED : Outcome.REPLACED)
        .orElse(Outcome.NEW);
  }

  private List<Instant> scans() {
    return delivery.radar().map(RadarIndex::times).orElse(List.of());
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(delivery.warnings());
    if (Stream.concat(scans().stream(), delivery.nwp().times().stream())
        .anyMatch(horizon::isAfter)) {
      warnings.add("What is older than " + horizon + " is not kept: see echocast.feeds.retention.");
    }
    return warnings;
  }

  /** The feed's grid, or else the delivery's. Frames on another than the feed's are refused. */
  private @Nullable Grid grid(FrameStore store) {
    Grid sent = delivery.radar().map(RadarIndex::grid).orElse(null);
    Grid known = store.grid().orElse(sent);
    if (sent != null && known != null && !RadarIndex.coincide(known, sent)) {
      throw Refusals.conflict(
          ("'%s': Its grid (%s) is not that of feed '%s' (%s). Send it to another feed, or delete"
                  + " this one first.")
              .formatted(delivery.radarName(), describe(sent), folder.feedName(), describe(known)));
    }
    return known;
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
