package io.echocast.io.odim;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.array.Packing;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.TimeParser;
import io.echocast.io.netcdf.Convention;
import io.echocast.io.netcdf.FileStructure;
import io.echocast.io.netcdf.Variable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Composites and images in the OPERA Data Information Model for HDF5, versions 2.0 to 2.4. */
public final class OdimReader {
  public static final Convention CONVENTION =
      new Convention(
          "ODIM",
          OdimReader::matches,
          (structure, context) -> new OdimReader(structure, context).read(),
          null);

  /** The quantities that are read, the preferred first: corrected reflectivity before total. */
  private static final List<String> QUANTITIES =
      List.of("DBZH", "DBZ", "DBZV", "TH", "TV", "RATE", "ACRR");

  private final FileStructure structure;
  private final ReadContext context;

  private OdimReader(FileStructure structure, ReadContext context) {
    this.structure = structure;
    this.context = context;
  }

  private static boolean matches(FileStructure structure) {
    return structure.attributes("").text("Conventions").startsWith("ODIM_H5")
        ? structure.groups().containsKey("what")
        : structure.attributes("what").has("object") && structure.groups().containsKey("dataset1");
  }

  private RadarFile read() throws IOException {
    String object = structure.attributes("what").text("object");
    if (!object.matches("|COMP|IMAGE|CVOL")) {
      throw new InputException(
          "It is an ODIM "
              + object
              + ", such as one radar's polar scans. Send a Cartesian composite (COMP or IMAGE).");
    }
    List<Variable> images = choose();
    String quantity = quantity(images.get(0));
    RadarUnit unit =
        context
            .options()
            .units()
            .orElseGet(
                () ->
                    switch (quantity) {
                      case "RATE" -> RadarUnit.MM_PER_HOUR;
                      case "ACRR" -> RadarUnit.MM;
                      case "DBZH", "DBZ", "DBZV", "TH", "TV" -> RadarUnit.DBZ;
                      default ->
                          throw new InputException(
                              "'"
                                  + quantity
                                  + "' is not known as radar echo. If it is, set units.");
                    });
    Grid grid = grid(images.get(0));
    // Several images are different heights at one time, unless they differ only in their times.
    boolean series =
        images.size() > 1
            && images.stream().map(this::product).distinct().count() == 1
            && images.stream().map(i -> time(group(i, "what"), "end")).distinct().count()
                == images.size();
    List<Scan> scans = new ArrayList<>();
    for (Variable image : images) {
      if (!grid(image).equals(grid)) {
        throw new InputException(
            "Its images are on different grids. Choose one with variable (such as variable="
                + image.path()
                + ").");
      }
      Attributes what = group(image, "what");
      Optional<Instant> end = time(what, "end");
      Optional<Instant> start = time(what, "start");
      Packing packing =
          Packing.of(
              what.number("gain").orElse(1),
              what.number("offset").orElse(0),
              what.numbers("nodata"),
              what.numbers("undetect"));
      scans.add(
          new Scan(
              (series ? end : time(what, "").or(() -> end)).orElse(null),
              start.flatMap(from -> end.map(to -> Duration.between(from, to))).orElse(null),
              product(image) + (series || images.size() == 1 ? "" : image.path()),
              ArrayLayout.plain(grid).plane(image.array().run()::floats, new int[2], packing)));
    }
    return new RadarFile("ODIM HDF5", quantity, unit, grid, scans);
  }

  private List<Variable> choose() {
    List<Variable> images =
        structure.variables().stream()
            .filter(v -> v.numeric() && v.rank() == 2)
            .filter(v -> v.path().matches("dataset\\d+/(data\\d+/)?data"))
            .toList();
    List<String> wanted = context.options().variable().map(List::of).orElse(QUANTITIES);
    for (String name : wanted) {
      List<Variable> chosen =
          images.stream()
              .filter(v -> quantity(v).equalsIgnoreCase(name) || v.path().equals(name))
              .toList();
      if (!chosen.isEmpty()) {
        return chosen;
      }
    }
    throw new InputException(
        "It has no "
            + String.join(", ", wanted)
            + ". Its quantities, for variable, are: "
            + ReadContext.list(images.stream().map(this::quantity).distinct().toList()));
  }

  private String quantity(Variable image) {
    return group(image, "what").text("quantity");
  }

  private String product(Variable image) {
    Attributes what = group(image, "what");
    return what.text("product") + " " + what.number("prodpar").orElse(0);
  }

  /**
   * The merged attributes of the "what" or "where" groups above an image. The nearest group takes
   * precedence.
   */
  private Attributes group(Variable image, String name) {
    Attributes merged = structure.attributes(name);
    String path = image.path();
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      merged = structure.attributes(path.substring(0, slash + 1) + name).over(merged);
    }
    return merged;
  }

  private static Optional<Instant> time(Attributes what, String prefix) {
    return TimeParser.parse(what.text(prefix + "date") + what.text(prefix + "time"))
        .map(parsed -> parsed.in(ZoneOffset.UTC));
  }

  private Grid grid(Variable image) {
    int rows = image.shape()[0];
    int columns = image.shape()[1];
    context.limits().checkCells(rows, columns);
    Attributes where = group(image, "where");
    Projection map =
        context.options().crs().orElseGet(() -> Projection.of(where.text("projdef"))).inMetres();
    double dx = where.required("xscale");
    double dy = where.required("yscale");
    if (map.isGeographic() && dx > 1) {
      dx = (where.required("UR_lon") - where.required("LL_lon")) / columns;
      dy = (where.required("UR_lat") - where.required("LL_lat")) / rows;
    }
    String corner = where.has("UL_lon") ? "UL" : "LL";
    Point edge =
        map.fromLonLat(
            new LonLat(where.required(corner + "_lon"), where.required(corner + "_lat")));
    double top = corner.equals("UL") ? edge.y() : edge.y() + rows * dy;
    return new Grid(
        map,
        CoordinateAxis.tidy(edge.x() + dx / 2),
        CoordinateAxis.tidy(top - dy / 2),
        dx,
        dy,
        rows,
        columns);
  }
}
