package io.echocast.io;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpPairing;
import io.echocast.grid.input.NwpVariable;
import io.echocast.grid.interpolation.WindRotation;
import io.echocast.io.format.ModelLayers;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.NwpFile.Element;
import io.echocast.io.format.NwpFile.Slice;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.ScratchFiles;
import io.echocast.io.format.VerticalLevel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The wind and humidity in some weather model (NWP) files, by time, decoded on demand. The
 * variables, levels and times may be spread over the files in any way. Reading is thread-safe.
 */
public final class NwpIndex implements AutoCloseable {
  static final String NOTHING_USABLE =
      "The NWP files hold no usable wind or humidity, and are left out.";

  private static final List<Element> USED = List.of(Element.U, Element.V, Element.RH);
  private static final float FASTEST_WIND = 200;
  private static final float MOST_HUMID = 200;

  private final NavigableMap<Instant, Map<Grid, List<Slice>>> byTime = new TreeMap<>();
  private final IdentityHashMap<Raster, ReadContext> origins = new IdentityHashMap<>();
  private final ReadOptions options;
  private final ReadWarnings warnings;
  private final ScratchFiles scratch;
  private final long bytesToDecode;

  NwpIndex(List<OpenedFile<NwpFile>> files, OpenedFiles owner) {
    options = owner.options();
    warnings = owner.warnings;
    scratch = owner.scratch;
    bytesToDecode =
        OpenedFiles.bytesToDecode(
            files.stream().flatMap(file -> file.content().slices().stream()).map(Slice::grid),
            List.of());
    int member = chooseMember(files);
    for (OpenedFile<NwpFile> file : files) {
      for (Slice slice : file.content().slices()) {
        if (slice.member() != member && slice.member() != NwpFile.NO_MEMBER) {
          continue;
        }
        origins.put(slice.raster(), file.context());
        byTime
            .computeIfAbsent(slice.time(), unused -> new LinkedHashMap<>())
            .computeIfAbsent(slice.grid(), unused -> new ArrayList<>())
            .add(slice);
      }
    }
    byTime
        .values()
        .forEach(grids -> grids.values().forEach(s -> s.addAll(RelativeHumidity.derive(s))));
    ModelLayers layers =
        new ModelLayers(files.stream().flatMap(file -> file.content().slices().stream()).toList());
    byTime.keySet().removeIf(time -> USED.stream().allMatch(used -> grids(time, used).isEmpty()));
    byTime
        .values()
        .forEach(grids -> grids.forEach((g, s) -> s.addAll(layers.altitudes(g, warnings))));
  }

  /** Of an ensemble only the lowest member is used, which is the control run if that was sent. */
  private int chooseMember(List<OpenedFile<NwpFile>> files) {
    List<Integer> members =
        files.stream()
            .flatMap(file -> file.content().slices().stream())
            .map(Slice::member)
            .filter(member -> member != NwpFile.NO_MEMBER)
            .distinct()
            .sorted()
            .toList();
    if (members.size() > 1) {
      warnings.accept(
          "The NWP files hold %d members of an ensemble. Only member %d is used."
              .formatted(members.size(), members.get(0)));
    }
    return members.isEmpty() ? NwpFile.NO_MEMBER : members.get(0);
  }

  /** The times that have wind or humidity, oldest first. */
  public List<Instant> times() {
    return List.copyOf(byTime.keySet());
  }

  /** What the caller should know, including what reading has turned up so far. */
  public List<String> warnings() {
    return warnings.list();
  }

  /** The fields of one of {@link #times}, whole. */
  public List<NwpField> read(Instant time) {
    return fields(time, null, List.of(NwpVariable.values()));
  }

  /** The fields of one of {@link #times}, cropped to what a radar's grid needs. */
  public List<NwpField> read(Instant time, Grid radar) {
    return fields(time, radar, List.of(NwpVariable.values()));
  }

  /** Decodes the fields that {@link NwpPairing} will choose for radar frames at these times. */
  List<NwpField> readFor(List<Instant> frames, Grid radar) {
    for (NwpVariable variable : NwpVariable.values()) {
      if (!origins.isEmpty()
          && options.variable(variable).isPresent()
          && times(variable).isEmpty()) {
        throw new InputException(
            "No NWP file has the field '%s' that %sVariable names. /inspect shows what a file has."
                .formatted(options.variable(variable).get(), variable.key()));
      }
    }
    return selectFor(frames).stream()
        .flatMap(s -> fields(s.time(), radar, s.variables()).stream())
        .toList();
  }

  /** The number of values that {@link #readFor} decodes. */
  public long cellsFor(List<Instant> frames, Grid radar) {
    return selectFor(frames).stream()
        .flatMap(s -> choices(s.time(), radar, s.variables()).values().stream())
        .flatMap(List::stream)
        .mapToLong(slice -> window(slice.grid(), radar).cells())
        .sum();
  }

  /** The wind, or the humidity, at one time. */
  private record Selection(Instant time, List<NwpVariable> variables) {}

  private List<Selection> selectFor(List<Instant> frames) {
    List<Selection> selected = new ArrayList<>();
    for (List<NwpVariable> group :
        List.of(List.of(NwpVariable.U, NwpVariable.V), List.of(NwpVariable.RH))) {
      TreeSet<Instant> times = new TreeSet<>(times(group.get(0)));
      times.retainAll(new TreeSet<>(times(group.get(group.size() - 1))));
      if (times.isEmpty()) {
        // A u without its v is passed on, so that the pairing can say why it is left out.
        group.forEach(variable -> times.addAll(times(variable)));
      }
      if (!times.isEmpty()) {
        new TreeSet<>(NwpPairing.choose(times, frames))
            .forEach(time -> selected.add(new Selection(time, group)));
      }
    }
    return selected;
  }

  /** For each variable at one time, the slices to read: one for each level that is wanted. */
  Map<NwpVariable, List<Slice>> choices(
      Instant time, @Nullable Grid radar, List<NwpVariable> group) {
    Map<NwpVariable, List<Slice>> choices = new EnumMap<>(NwpVariable.class);
    for (NwpVariable variable : group) {
      Element element = Element.valueOf(variable.name());
      // Among nested model domains, take the finest of those that cover the radar best.
      grids(time, element).stream()
          .min(
              Comparator.comparingInt(
                      (List<Slice> slices) -> -cornersCovered(slices.get(0).grid(), radar))
                  .thenComparingDouble(slices -> slices.get(0).grid().resolution()))
          .ifPresent(slices -> choices.put(variable, levels(variable, element, slices)));
    }
    return choices;
  }

  private List<Instant> times(NwpVariable variable) {
    Element element = Element.valueOf(variable.name());
    return byTime.keySet().stream().filter(time -> !grids(time, element).isEmpty()).toList();
  }

  private List<List<Slice>> grids(Instant time, Element element) {
    return byTime.getOrDefault(time, Map.of()).values().stream()
        .filter(slices -> slices.stream().anyMatch(slice -> slice.element() == element))
        .toList();
  }

  private static int cornersCovered(Grid model, @Nullable Grid radar) {
    int held = 0;
    for (int corner = 0; radar != null && corner < 4; corner++) {
      int row = corner / 2 * (radar.rows() - 1);
      int column = corner % 2 * (radar.columns() - 1);
      held += GridWindow.all(model).holds(model.locate(radar.lonLat(row, column))) ? 1 : 0;
    }
    return held;
  }

  private List<Slice> levels(NwpVariable variable, Element element, List<Slice> slices) {
    VerticalProfile profile = new VerticalProfile(element, slices);
    List<VerticalLevel> wanted = options.levels(variable);
    if (!wanted.isEmpty() && profile.isUnstated()) {
      warnings.accept("An NWP field has one level and does not say which, so that one is used.");
    }
    ReadContext context = origin(slices, element);
    return context
        .guarded(
            () ->
                wanted.isEmpty() || profile.isUnstated()
                    ? List.of(profile.atDefaultLevel(warnings))
                    : wanted.stream().map(profile::atLevel).toList())
        .stream()
        .map(slice -> slice.at(slice.level(), w -> context.guarded(() -> slice.raster().read(w))))
        .toList();
  }

  /** The file to name if reading an element fails. */
  private ReadContext origin(List<Slice> slices, Element element) {
    return slices.stream()
        .sorted(Comparator.comparing(slice -> slice.element() != element))
        .flatMap(slice -> Optional.ofNullable(origins.get(slice.raster())).stream())
        .findFirst()
        .orElseThrow();
  }

  private List<NwpField> fields(Instant time, @Nullable Grid radar, List<NwpVariable> group) {
    List<NwpField> fields = new ArrayList<>();
    Map<NwpVariable, List<Slice>> choices = choices(time, radar, group);
    choices.forEach(
        (variable, levels) -> {
          for (int level = 0; level < levels.size(); level++) {
            fields.add(decode(variable, level, levels.get(level), radar));
          }
        });
    List<Slice> us = choices.getOrDefault(NwpVariable.U, List.of());
    for (int level = 0; level < us.size(); level++) {
      if (us.get(level).alongGrid() && !us.get(level).grid().projection().isGeographic()) {
        rotateToEarth(fields, level);
      }
    }
    if (!choices.containsKey(NwpVariable.U)
        && choices.getOrDefault(NwpVariable.V, List.of()).stream().anyMatch(Slice::alongGrid)) {
      rotateToEarth(fields, 0);
    }
    return fields;
  }

  private void rotateToEarth(List<NwpField> fields, int level) {
    List<NwpField> wind =
        fields.stream().filter(f -> f.variable() != NwpVariable.RH && f.level() == level).toList();
    if (wind.size() == 2 && wind.get(0).grid().equals(wind.get(1).grid())) {
      new WindRotation(wind.get(0).grid())
          .toEarth(wind.get(0).values().values(), wind.get(1).values().values());
    } else {
      fields.removeAll(wind);
      warnings.accept(
          "An NWP wind along its grid is left out: turning it needs u and v together, on one grid.");
    }
  }

  private NwpField decode(NwpVariable variable, int level, Slice slice, @Nullable Grid radar) {
    GridWindow window = window(slice.grid(), radar);
    ReadLimits.checkHeap(window.cells() * 40.0 * Float.BYTES, "The NWP fields");
    float[] values;
    try {
      values = slice.raster().read(window);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (variable == NwpVariable.RH) {
      toPerCent(values);
    }
    for (int i = 0; variable != NwpVariable.RH && i < values.length; i++) {
      values[i] = Math.abs(values[i]) < FASTEST_WIND ? values[i] : Float.NaN;
    }
    if (slice.lead().compareTo(Duration.ZERO) > 0) {
      warnings.accept(
          "NWP fields from the run of %s are forecasts, used in place of zero-hour fields."
              .formatted(slice.time().minus(slice.lead())),
          "forecast fields");
    }
    return new NwpField(
        variable,
        level,
        slice.time(),
        window.cut(slice.grid()),
        new Field(window.rows(), window.columns(), values));
  }

  private void toPerCent(float[] values) {
    float most = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > -10 && values[i] < MOST_HUMID ? Math.max(0, values[i]) : Float.NaN;
      most = values[i] > most ? values[i] : most;
    }
    boolean fraction = most > 0 && most < 1.1;
    if (fraction) {
      warnings.accept("The NWP humidity nowhere passes 1, so it is taken as a fraction.");
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.min(100, fraction ? 100 * values[i] : values[i]);
    }
  }

  /**
   * The model's cells under the radar grid, with a margin. If the two do not overlap it is a single
   * cell, so that the pairing can report that.
   */
  private static GridWindow window(Grid model, @Nullable Grid radar) {
    if (radar == null) {
      return GridWindow.all(model);
    }
    boolean global = model.projection().isGeographic() && model.columns() * model.dx() > 359.9;
    Optional<GridWindow> under =
        GridWindow.under(model, radar).map(window -> window.grown(3, 3, model));
    if (global && under.isEmpty()) {
      return GridWindow.all(model);
    }
    GridWindow window = under.orElse(new GridWindow(0, 0, 1, 1));
    boolean seam = window.column() == 0 || window.column() + window.columns() == model.columns();
    return global && seam
        ? new GridWindow(window.row(), 0, window.rows(), model.columns())
        : window;
  }

  /** The heap for decoding one field. */
  public long bytesToDecodeOneField() {
    return bytesToDecode;
  }

  /** Removes what was unpacked. */
  @Override
  public void close() {
    scratch.close();
  }
}
