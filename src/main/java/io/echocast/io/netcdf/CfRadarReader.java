package io.echocast.io.netcdf;

import io.echocast.grid.InputException;
import io.echocast.io.array.Packing;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Radar in CF NetCDF, or in plain HDF5 that is laid out like it. */
final class CfRadarReader {
  private static final String REFLECTIVITY_NAMES =
      "dbz.*|.*_dbz|[cq]?ref|[cq]ref.*|cr|cz|zh?|dz|maxz|mdbz|cappi|refl.*|.*reflectivity.*|echo";
  private static final String RAIN_WORDS = ".*(rain|precip|qpe|accum|acrr|prate).*|rr?|pr|tp|rate";
  private static final String NOT_A_MEASUREMENT =
      ".*(differential|zdr|quality|flag|error|uncertainty|standard_dev|noise|threshold).*";

  private CfRadarReader() {}

  static RadarFile read(FileStructure structure, ReadContext context) throws IOException {
    CfFile file = new CfFile(structure, context);
    Variable variable = choose(file);
    RadarUnit unit = unit(variable, context);
    CfField field = new CfField(file, variable, true);
    Packing packing = field.packing();
    Map<Integer, List<CfField.Plane>> frames =
        field.planes().stream()
            .collect(
                Collectors.groupingBy(CfField.Plane::frame, TreeMap::new, Collectors.toList()));
    Attributes attributes = variable.attributes().over(structure.attributes(""));
    List<Scan> scans = new ArrayList<>();
    for (List<CfField.Plane> heights : frames.values()) {
      CfField.Plane first = heights.get(0);
      CfField.Period period = unit.isReflectivity() ? null : first.period();
      Instant time = period == null ? first.time() : period.end();
      if (time == null && frames.size() == 1) {
        time = TimeAttributes.validTime(attributes, context).orElse(null);
      }
      scans.add(
          new Scan(
              time,
              period == null ? null : period.length(),
              heights.size() == 1 && !Double.isNaN(first.level()) ? "" + first.level() : "",
              first.forecast() || TimeAttributes.isForecast(attributes, time),
              Raster.maximum(heights.stream().map(p -> field.raster(p, packing)).toList())));
    }
    if (unit.quantity() == RadarUnit.Quantity.ACCUMULATION) {
      // Converters keep the attributes of the source's groups on scalar variables.
      for (Variable holder : structure.variables()) {
        attributes = holder.rank() == 0 ? attributes.over(holder.attributes()) : attributes;
      }
      scans = TimeAttributes.withCoveredPeriod(scans, attributes, context);
    }
    return new RadarFile(
        structure.format(), variable.path(), unit, field.georeference.grid(), scans);
  }

  private static Variable choose(CfFile file) {
    List<Variable> fields = file.fields();
    Optional<String> named = file.context.options().variable();
    if (named.isPresent()) {
      return file.structure
          .find(named.get())
          .filter(variable -> variable.numeric() && variable.rank() >= 2)
          .orElseThrow(
              () ->
                  new InputException(
                      "It has no field '"
                          + named.get()
                          + "'. Set variable to one of: "
                          + list(fields)));
    }
    List<Variable> candidates = fields.stream().filter(v -> radarUnit(v).isPresent()).toList();
    List<Variable> reflectivities =
        candidates.stream().filter(v -> radarUnit(v).orElseThrow().isReflectivity()).toList();
    candidates = reflectivities.isEmpty() ? candidates : reflectivities;
    if (candidates.isEmpty() && file.context.options().units().isPresent()) {
      candidates = fields;
    }
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    if (fields.isEmpty()) {
      throw new InputException("It holds no field on a grid. Send a radar composite.");
    }
    throw new InputException(
        candidates.isEmpty()
            ? "No variable is known as reflectivity, rain rate or accumulation. It has: "
                + list(fields)
                + ". If one is radar, name it with variable, and give units if it has none. Model"
                + " fields go in a part named 'nwp'."
            : "Several variables could be the radar's: "
                + list(candidates)
                + ". Choose one with variable (such as variable="
                + candidates.get(0).path()
                + ").");
  }

  /** The variable's unit, if its name or attributes show that it is reflectivity or rain. */
  private static Optional<RadarUnit> radarUnit(Variable variable) {
    List<String> labels =
        Stream.of(variable.name(), variable.standardName(), variable.attributes().text("long_name"))
            .map(label -> label.toLowerCase(Locale.ROOT))
            .toList();
    if (labels.subList(0, 2).stream().anyMatch(label -> label.matches(NOT_A_MEASUREMENT))) {
      return Optional.empty();
    }
    Optional<RadarUnit> byUnits = RadarUnit.of(variable.units());
    if (byUnits.isPresent()) {
      return byUnits.filter(
          unit ->
              unit.isReflectivity()
                  || unit.equals(RadarUnit.MM_PER_HOUR)
                  || labels.stream().anyMatch(label -> label.matches(RAIN_WORDS)));
    }
    boolean named =
        (labels.get(0).matches(REFLECTIVITY_NAMES) && !labels.get(0).equals("z"))
            || labels.stream().anyMatch(label -> label.contains("reflectivity"));
    return named && isUnitless(variable) ? Optional.of(RadarUnit.DBZ) : Optional.empty();
  }

  private static boolean isUnitless(Variable variable) {
    return variable.units().matches("(?i)|1|-|db|none|unknown");
  }

  private static RadarUnit unit(Variable variable, ReadContext context) {
    Optional<RadarUnit> known =
        context
            .options()
            .units()
            .or(() -> RadarUnit.of(variable.units()))
            .or(() -> radarUnit(variable));
    if (known.isPresent()) {
      return known.get();
    }
    if (!isUnitless(variable) || variable.isNamed(RAIN_WORDS)) {
      throw new InputException(
          "'"
              + variable.name()
              + "' has the units '"
              + variable.units()
              + "', which are not radar's. If it is radar, set units to dBZ, mm/h or mm.");
    }
    context.warn(
        "'" + variable.name() + "' has no units and is taken as dBZ. Set units to change that.");
    return RadarUnit.DBZ;
  }

  private static String list(List<Variable> variables) {
    return ReadContext.list(
        variables.stream()
            .map(v -> v.units().isEmpty() ? v.path() : v.path() + " (" + v.units() + ")")
            .toList());
  }
}
