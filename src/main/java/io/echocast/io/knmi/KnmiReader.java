package io.echocast.io.knmi;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.array.Packing;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.ReadContext;
import io.echocast.io.netcdf.Convention;
import io.echocast.io.netcdf.FileStructure;
import io.echocast.io.netcdf.Variable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Images in KNMI's own HDF5 layout. */
public final class KnmiReader {
  public static final Convention CONVENTION =
      new Convention("KNMI", KnmiReader::matches, KnmiReader::read, null);

  private static final Pattern CALIBRATION =
      Pattern.compile("GEO=([-+.\\deE]+)\\*PV(?:\\+?([-+.\\deE]+))?");
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("d-MMM-yyyy;HH:mm:ss[.SSS]")
          .toFormatter(Locale.ENGLISH);

  private KnmiReader() {}

  private static boolean matches(FileStructure structure) {
    return structure.groups().containsKey("geographic")
        && structure.groups().containsKey("overview");
  }

  private static RadarFile read(FileStructure structure, ReadContext context) throws IOException {
    List<Variable> all =
        structure.variables().stream()
            .filter(v -> v.numeric() && v.rank() == 2 && v.path().matches("image\\d+/image_data"))
            .toList();
    List<String> parameters = all.stream().map(v -> parameter(structure, v)).distinct().toList();
    String parameter =
        parameters.stream()
            .filter(
                name ->
                    context
                        .options()
                        .variable()
                        .map(name::equalsIgnoreCase)
                        .orElse(unit(name).isPresent()))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "It has no such image of reflectivity or rain. Its images, for variable,"
                            + " are: "
                            + ReadContext.list(parameters)));
    RadarUnit unit =
        context
            .options()
            .units()
            .or(() -> unit(parameter))
            .orElseThrow(
                () -> new InputException("'" + parameter + "' is not echo. If it is, set units."));
    List<Variable> images =
        all.stream().filter(v -> parameter(structure, v).equals(parameter)).toList();
    Grid grid = grid(structure, images.get(0), context);
    Attributes overview = structure.attributes("overview");
    Optional<Instant> start = time(overview.text("product_datetime_start"));
    Optional<Instant> end = time(overview.text("product_datetime_end"));
    // A forecast product has an image for each lead, of which only the first is observed.
    Optional<Instant> observedUntil =
        Stream.concat(
                end.stream(),
                images.stream().flatMap(image -> validTime(structure, image).stream()))
            .min(Comparator.naturalOrder());
    checkCorner(structure.attributes("geographic"), grid, context);
    List<Scan> scans = new ArrayList<>();
    for (Variable image : images) {
      if (!grid(structure, image, context).equals(grid)) {
        throw new InputException("Its images differ in size. Send a file of one grid.");
      }
      Optional<Instant> own = validTime(structure, image);
      Packing packing = packing(structure.attributes(group(image) + "/calibration"), unit);
      scans.add(
          new Scan(
              own.or(() -> end).orElse(null),
              images.size() > 1 || start.isEmpty() || end.isEmpty()
                  ? null
                  : Duration.between(start.get(), end.get()),
              group(image),
              own.isPresent() && own.get().isAfter(observedUntil.orElseThrow()),
              ArrayLayout.plain(grid).plane(image.array().run()::floats, new int[2], packing)));
    }
    return new RadarFile("KNMI HDF5", parameter, unit, grid, scans);
  }

  private static Optional<Instant> validTime(FileStructure structure, Variable image) {
    return time(structure.attributes(group(image)).text("image_datetime_valid"));
  }

  /** The file also lists its corners, clockwise from the south-west. */
  private static void checkCorner(Attributes geographic, Grid grid, ReadContext context) {
    double[] corners = geographic.numbers("geo_product_corners");
    if (corners.length == 8) {
      Grid.Cell southWest = grid.locate(new LonLat(corners[0], corners[1]));
      if (Math.hypot(southWest.row() - (grid.rows() - 0.5), southWest.column() + 0.5) > 2) {
        context.warn(
            "A KNMI file's corners disagree with its offsets and pixel size, which are used. Check its place.");
      }
    }
  }

  private static String group(Variable image) {
    return image.path().substring(0, image.path().indexOf('/'));
  }

  private static String parameter(FileStructure structure, Variable image) {
    return structure.attributes(group(image)).text("image_geo_parameter");
  }

  /** The unit in a name such as REFLECTIVITY_[DBZ] or ACCUMULATED_PRECIPITATION_[MM]. */
  private static Optional<RadarUnit> unit(String parameter) {
    return parameter.matches("(?i).*(REFLECT|PRECIP|RAIN|ACCUM).*")
        ? RadarUnit.of(parameter.replaceAll(".*\\[|].*", ""))
        : Optional.empty();
  }

  private static Packing packing(Attributes calibration, RadarUnit unit) {
    String formula = calibration.text("calibration_formulas");
    Matcher match = CALIBRATION.matcher(formula.replace(" ", ""));
    if (!match.matches()) {
      throw new InputException(
          "Its calibration '" + formula + "' is not read. It must be GEO = a * PV + b.");
    }
    double[] missing = calibration.numbers("calibration_missing_data");
    // Reflectivity images call their lowest code missing, and use it wherever there is no echo.
    boolean dry = unit.isReflectivity() && missing.length == 1 && missing[0] == 0;
    double[] outside = calibration.numbers("calibration_out_of_image");
    return Packing.of(
        Attributes.parseNumber(match.group(1)),
        match.group(2) == null ? 0 : Attributes.parseNumber(match.group(2)),
        dry
            ? outside
            : DoubleStream.concat(DoubleStream.of(outside), DoubleStream.of(missing)).toArray(),
        dry ? missing : new double[0]);
  }

  private static Grid grid(FileStructure structure, Variable image, ReadContext context) {
    context.limits().checkCells(image.shape()[0], image.shape()[1]);
    Attributes geographic = structure.attributes("geographic");
    String definition =
        structure.attributes("geographic/map_projection").text("projection_proj4_params");
    Projection map = context.options().crs().orElseGet(() -> Projection.of(definition)).inMetres();
    double unit = geographic.text("geo_dim_pixel").matches("(?i)KM.*") ? 1000 : 1;
    double dx = CoordinateAxis.tidy(geographic.required("geo_pixel_size_x") * unit);
    double down = CoordinateAxis.tidy(geographic.required("geo_pixel_size_y") * unit);
    return new Grid(
        map,
        CoordinateAxis.tidy((geographic.required("geo_column_offset") + 0.5) * dx),
        CoordinateAxis.tidy((geographic.required("geo_row_offset") + 0.5) * down),
        dx,
        -down,
        image.shape()[0],
        image.shape()[1]);
  }

  private static Optional<Instant> time(String text) {
    try {
      return Optional.of(LocalDateTime.parse(text, TIME).toInstant(ZoneOffset.UTC));
    } catch (DateTimeParseException absent) {
      return Optional.empty();
    }
  }
}
