package io.echocast.io.write;

import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.datum.Datum;
import org.locationtech.proj4j.datum.Ellipsoid;

/** A projection's parameters, ellipsoid and WKT, as file formats need them. */
final class CrsDescription {
  private static final Registry REGISTRY = new Registry();
  private static final String EPSG = "EPSG:";

  private final Projection projection;
  private final Map<String, String> parameters = new HashMap<>();

  CrsDescription(Projection projection) {
    this.projection = projection;
    Arrays.stream(projection.projString().split("\\s*\\+(?=\\p{Alpha})", -1))
        .map(word -> word.split("=", 2))
        .forEach(pair -> parameters.put(pair[0], pair.length > 1 ? pair[1] : ""));
  }

  /** The same cells with x and y in metres, unless they are angles. */
  static Grid inMetres(Grid grid) {
    double unit = grid.projection().metresPerUnit();
    return Double.isNaN(unit) || unit == 1
        ? grid
        : new Grid(
            grid.projection().inMetres(),
            grid.x0() * unit,
            grid.y0() * unit,
            grid.dx() * unit,
            grid.dy() * unit,
            grid.rows(),
            grid.columns());
  }

  OptionalInt epsgCode() {
    String crs = projection.crs();
    return crs.startsWith(EPSG)
        ? OptionalInt.of(Integer.parseInt(crs.substring(EPSG.length())))
        : OptionalInt.empty();
  }

  boolean isGeographic() {
    return projection.isGeographic();
  }

  boolean isRotatedPole() {
    return !isGeographic() && Double.isNaN(projection.metresPerUnit());
  }

  boolean has(String key) {
    return parameters.containsKey(key);
  }

  String text(String key) {
    return parameters.getOrDefault(key, "");
  }

  /** NaN if the value is not a plain number, such as an angle in degrees and minutes. */
  double number(String key, double fallback) {
    try {
      return has(key) ? Double.parseDouble(text(key)) : fallback;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  double semiMajorAxis() {
    return number("R", number("a", namedEllipsoid().equatorRadius));
  }

  double semiMinorAxis() {
    double a = semiMajorAxis();
    if (has("R") || has("b")) {
      return number("R", number("b", a));
    }
    if (number("rf", 0) != 0 || has("f")) {
      return a * (1 - number("f", 1 / number("rf", 0)));
    }
    boolean named = !has("a") || has("ellps");
    return a * Math.sqrt(1 - number("es", named ? namedEllipsoid().eccentricity2 : 0));
  }

  /** Whether the ellipsoid alone defines the datum, with no shift and the usual prime meridian. */
  boolean hasPlainDatum() {
    return !has("pm")
        && !has("axis")
        && text("towgs84").matches("[0.,]*")
        && text("datum").matches("|WGS84|NAD83");
  }

  /** OGC WKT 1. It carries the PROJ string, from which GDAL and PROJ take any projection. */
  String wkt() {
    double a = semiMajorAxis();
    double b = semiMinorAxis();
    String authority =
        epsgCode().isPresent() ? ",AUTHORITY[\"EPSG\",\"" + epsgCode().getAsInt() + "\"]" : "";
    String globe =
        projection.equals(Projection.LAT_LON)
            ? "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]]"
            : "GEOGCS[\"unknown\",DATUM[\"unknown\",SPHEROID[\"unknown\",%s,%s]]"
                .formatted(a, a == b ? 0 : a / (a - b));
    globe += ",PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]";
    if (isGeographic()) {
      return globe + authority + "]";
    }
    return "PROJCS[\"%s\",%s],PROJECTION[\"custom_proj4\"],UNIT[\"metre\",1],EXTENSION[\"PROJ4\",\"%s\"]%s]"
        .formatted(
            epsgCode().isPresent() ? projection.crs() : "unknown",
            globe,
            projection.projString().replaceAll("[^ -~]|[\"|]", ""),
            authority);
  }

  private Ellipsoid namedEllipsoid() {
    Datum datum = REGISTRY.getDatum(text("datum"));
    return Objects.requireNonNullElse(
        REGISTRY.getEllipsoid(text("ellps")),
        datum == null ? Ellipsoid.WGS84 : datum.getEllipsoid());
  }
}
