package io.echocast.io.netcdf;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.array.Georeference;
import io.echocast.io.array.Packing;
import io.echocast.io.array.StoredArray;
import io.echocast.io.format.Raster;
import io.echocast.io.format.TimeParser;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A CF variable, split into horizontal planes that each have a time and a level. */
final class CfField {
  /**
   * One horizontal plane.
   *
   * @param frame counts the planes of one level
   * @param level the vertical coordinate; else the level's number from 1; else NaN
   * @param run when the model's run began, if the file says
   * @param period the time that the plane covers, if the file says
   * @param forecast whether it is valid later than the forecast reference time
   */
  record Plane(
      int[] index,
      int frame,
      double level,
      @Nullable Instant time,
      @Nullable Instant run,
      @Nullable Period period,
      boolean forecast) {}

  /** A span of time. Files may give its ends in either order. */
  record Period(Instant start, Instant end) {
    static Period between(Instant a, Instant b) {
      return a.isAfter(b) ? new Period(b, a) : new Period(a, b);
    }

    Duration length() {
      return Duration.between(start, end);
    }
  }

  /** A time coordinate and its values. */
  private record TimeAxis(Variable variable, List<Instant> times) {}

  private static final int MOST_LEVELS = 200;
  private static final String RUN_NAMES =
      "ref_?time\\d*|(forecast_)?reference_?time|init.*|analysis_time|base_?time|run";

  final Georeference georeference;
  private final CfFile file;
  private final Variable variable;
  private final boolean radar;
  private final List<String> dimensions;
  private final List<String> stacked;
  private final StoredArray array;

  CfField(CfFile file, Variable variable, boolean radar) throws IOException {
    this.file = file;
    this.variable = variable;
    this.radar = radar;
    dimensions = file.dimensions(variable);
    georeference = CfGrid.of(file, variable);
    stacked = new ArrayList<>(dimensions);
    stacked.remove(dimensions.get(georeference.layout().xDimension()));
    stacked.remove(dimensions.get(georeference.layout().yDimension()));
    if (variable.size() == 0) {
      throw new InputException("'" + variable.name() + "' is empty. Send a file with data.");
    }
    array = variable.array().run();
    if (georeference.resampler() != null && radar) {
      file.context.warn(
          "The radar's cells are not evenly spaced on a known map, so they are resampled to a"
              + " regular grid.");
    }
  }

  Packing packing() {
    return Packing.cf(variable.attributes(), array.type);
  }

  Raster raster(Plane plane, Packing packing) {
    return georeference.plane(array, plane.index(), packing, !radar);
  }

  /**
   * The vertical coordinate: a variable along one of the field's dimensions, or else a scalar in
   * its {@code coordinates} attribute.
   */
  Optional<Variable> levels() {
    return file.coordinates(CfAxisType.LEVEL).stream()
        .filter(v -> v.numeric() && v.rank() <= 1 && (spans(v) || (v.size() == 1 && isListed(v))))
        .min(Comparator.comparing(v -> !spans(v)));
  }

  List<Plane> planes() throws IOException {
    Optional<Variable> levels = levels();
    int vertical = vertical(levels);
    int[] stop = new int[dimensions.size()];
    double frames = 1;
    for (int d = 0; d < stop.length; d++) {
      stop[d] = stacked.contains(dimensions.get(d)) ? variable.shape()[d] : 1;
      frames *= d == vertical ? 1 : stop[d];
    }
    file.context.limits().checkFrames((long) frames);
    checkLevels(variable, vertical < 0 ? 1 : stop[vertical]);
    Optional<TimeAxis> run = timeAxis(times().filter(CfField::isRun));
    Optional<TimeAxis> valid =
        timeAxis(times().filter(v -> !isRun(v) && !v.isNamed(".*(start|begin).*")));
    Optional<Variable> lead =
        times()
            .filter(v -> !Double.isNaN(TimeParser.seconds(v.units())))
            .filter(v -> v.isNamed("step") || v.standardName().equals("forecast_period"))
            .findFirst();
    if (lead.isPresent()
        && run.isEmpty()
        && valid.isPresent()
        && !spansAll(valid.get(), lead.get())) {
      run = valid;
      valid = Optional.empty();
    }
    checkDimensions(
        vertical,
        Stream.of(valid, run).flatMap(Optional::stream).map(TimeAxis::variable).toList(),
        valid.isEmpty() ? lead : Optional.empty());
    List<Instant> bounds = valid.isPresent() && radar ? bounds(valid.get()) : List.of();
    Optional<TimeAxis> start = timeAxis(times().filter(v -> v.isNamed(".*(start|begin).*")));
    Optional<TimeAxis> end =
        timeAxis(times().filter(v -> v.isNamed("(.*_)?(end|stop)(_.*|time)?|timeend")));
    List<Plane> planes = new ArrayList<>();
    int[] index = new int[stop.length];
    do {
      Instant began = at(run, index);
      Instant time = valid.isPresent() ? at(valid, index) : began;
      if (valid.isEmpty() && began != null && lead.isPresent()) {
        double ahead = file.values(lead.get())[offset(lead.get(), index)];
        time = began.plusSeconds(Math.round(ahead * TimeParser.seconds(lead.get().units())));
      }
      Instant from = start.isPresent() ? at(start, index) : time;
      Instant until = end.isPresent() ? at(end, index) : time;
      Period period =
          from == null || until == null || from.equals(until) ? null : Period.between(from, until);
      if (!bounds.isEmpty()) {
        int pair = 2 * offset(valid.orElseThrow().variable(), index);
        period = Period.between(bounds.get(pair), bounds.get(pair + 1));
      }
      boolean forecast =
          mayBeForecast(run)
              && (lead.isPresent()
                  ? file.values(lead.get())[offset(lead.get(), index)] > 0
                  : began != null && time != null && time.isAfter(began));
      double level = vertical < 0 ? Double.NaN : index[vertical] + 1;
      if (levels.isPresent()) {
        level = file.values(levels.get())[offset(levels.get(), index)];
      }
      int frame = 0;
      for (int d = 0; d < stop.length; d++) {
        frame = d == vertical ? frame : frame * stop[d] + index[d];
      }
      planes.add(new Plane(index.clone(), frame, level, time, began, period, forecast));
    } while (StoredArray.advance(index, new int[stop.length], stop, stop.length));
    return planes;
  }

  /**
   * A base time is only the origin of a time axis. And in a sum that was converted from GRIB, the
   * step is the length of the period, also if it was observed.
   */
  private boolean mayBeForecast(Optional<TimeAxis> run) {
    return run.filter(axis -> axis.variable().isNamed("base_?time")).isEmpty()
        && !variable.attributes().text("GRIB_stepType").matches("accum|avg");
  }

  static void checkLevels(Variable variable, int levels) {
    if (levels > MOST_LEVELS) {
      throw new LimitException(
          "'" + variable.name() + "' is past the limit of " + MOST_LEVELS + " levels. Send fewer.");
    }
  }

  private int vertical(Optional<Variable> levels) {
    return levels
        .filter(this::spans)
        .map(v -> file.dimensions(v).get(0))
        .or(
            () ->
                stacked.stream()
                    .filter(name -> name.matches("(?i)(.*/)?(" + CfAxisType.LEVEL_NAMES + ")"))
                    .findFirst())
        .map(dimensions::indexOf)
        .orElse(-1);
  }

  /** Refuses a dimension, such as an ensemble's, that is neither time nor height. */
  private void checkDimensions(
      int vertical, List<Variable> timeCoordinates, Optional<Variable> lead) {
    List<String> unknown = new ArrayList<>(stacked);
    unknown.removeIf(name -> variable.shape()[dimensions.indexOf(name)] == 1);
    unknown.removeIf(name -> dimensions.indexOf(name) == vertical);
    Stream.concat(timeCoordinates.stream(), lead.stream())
        .forEach(time -> unknown.removeAll(file.dimensions(time)));
    for (String name : unknown) {
      if (name.matches("(?i)(.*/)?(.*member.*|reali[sz]ation.*|ens.*|number)")) {
        throw new InputException(
            "'%s' is an ensemble, along the dimension '%s'. Keep one member of it."
                .formatted(variable.name(), name));
      }
    }
    if (unknown.size() > (timeCoordinates.isEmpty() ? 1 : 0)) {
      throw new InputException(
          "'"
              + variable.name()
              + "' has the dimension '"
              + unknown.get(0)
              + "', which is not known as time or height. Keep one index of it, or give its"
              + " coordinate axis=\"Z\" if it is height.");
    }
  }

  /** The time coordinates that can apply to this field, the likeliest first. */
  private Stream<Variable> times() {
    return file.coordinates(CfAxisType.TIME).stream()
        .filter(v -> !v.isNamed(".*(bnds|bounds)"))
        .filter(v -> spans(v) || indexDimensions(v).stream().allMatch(d -> v.shape()[d] == 1))
        .sorted(
            Comparator.comparing((Variable v) -> !v.isNamed("valid_?time"))
                .thenComparing(v -> !spans(v))
                .thenComparing(v -> !isListed(v))
                .thenComparing(v -> !v.standardName().equals("time") && !v.isNamed("time")));
  }

  private static boolean isRun(Variable time) {
    return time.standardName().equals("forecast_reference_time") || time.isNamed(RUN_NAMES);
  }

  private boolean spansAll(TimeAxis timeAxis, Variable other) {
    return !spans(other)
        || file.dimensions(timeAxis.variable()).containsAll(file.dimensions(other));
  }

  private Optional<TimeAxis> timeAxis(Stream<Variable> candidates) throws IOException {
    for (Variable candidate : candidates.toList()) {
      List<Instant> times = CfTime.decode(candidate, candidate, file.context, radar);
      if (!times.isEmpty()) {
        return Optional.of(new TimeAxis(candidate, times));
      }
    }
    return Optional.empty();
  }

  private List<Instant> bounds(TimeAxis timeAxis) throws IOException {
    Optional<Variable> bounds =
        file.structure
            .resolve(variable, timeAxis.variable().attributes().text("bounds"))
            .filter(v -> v.size() == 2 * timeAxis.times().size());
    return bounds.isEmpty()
        ? List.of()
        : CfTime.decode(
            bounds.get(),
            bounds.get().units().isEmpty() ? timeAxis.variable() : bounds.get(),
            file.context,
            radar);
  }

  private @Nullable Instant at(Optional<TimeAxis> timeAxis, int[] index) {
    return timeAxis.map(c -> c.times().get(offset(c.variable(), index))).orElse(null);
  }

  /**
   * The indexes of a coordinate's dimensions. For text, the dimension of the characters is left
   * out.
   */
  private List<Integer> indexDimensions(Variable coordinate) {
    List<String> names = file.dimensions(coordinate);
    int last = names.size() - 1;
    boolean characters =
        !coordinate.numeric()
            && last >= 0
            && coordinate.shape()[last] > 1
            && !dimensions.contains(names.get(last));
    return IntStream.range(0, characters ? last : last + 1).boxed().toList();
  }

  /** Whether all of a coordinate's dimensions are among this field's non-horizontal ones. */
  private boolean spans(Variable coordinate) {
    List<String> names = file.dimensions(coordinate);
    List<Integer> own = indexDimensions(coordinate);
    return !own.isEmpty()
        && own.stream()
            .allMatch(
                d ->
                    stacked.contains(names.get(d))
                        && coordinate.shape()[d]
                            == variable.shape()[dimensions.indexOf(names.get(d))]);
  }

  private boolean isListed(Variable coordinate) {
    return (" " + variable.attributes().text("coordinates") + " ")
        .contains(" " + coordinate.name() + " ");
  }

  private int offset(Variable coordinate, int[] index) {
    List<String> names = file.dimensions(coordinate);
    int offset = 0;
    for (int d : indexDimensions(coordinate)) {
      int along = coordinate.shape()[d] == 1 ? -1 : dimensions.indexOf(names.get(d));
      offset = offset * coordinate.shape()[d] + (along < 0 ? 0 : index[along]);
    }
    return offset;
  }
}
