package io.echocast.io.netcdf;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.format.Attributes;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses a CRS in well-known text (WKT): by its EPSG code, or else as one of the common projections
 * of WKT 1.
 */
public final class Wkt {
  private static final Pattern OWN_CODE =
      Pattern.compile("(?:ID|AUTHORITY)\\[\"EPSG\", ?\"?(\\d+)\"?]\\s*]\\s*$");
  private static final Pattern PROJ_EXTENSION = Pattern.compile("\"PROJ4\", ?\"([^\"]*)\"");
  private static final Pattern METHOD = Pattern.compile("PROJECTION\\[\"([^\"]*)\"");
  private static final Pattern PARAMETER =
      Pattern.compile("PARAMETER\\[\"([^\"]*)\", ?([^\\],]*)]");
  private static final Pattern SPHEROID =
      Pattern.compile("SPHEROID\\[\"[^\"]*\",([^,]*),([^\\],]*)");
  private static final Map<String, String> METHODS =
      Map.of(
          "transverse_mercator", "tmerc",
          "lambert_conformal_conic", "lcc",
          "lambert_azimuthal_equal_area", "laea",
          "azimuthal_equidistant", "aeqd",
          "albers_conic_equal_area", "aea",
          "albers", "aea",
          "stereographic", "stere",
          "oblique_stereographic", "sterea",
          "double_stereographic", "sterea",
          "mercator", "merc");
  private static final Map<String, String> KEYS =
      Map.of(
          "false_easting", "x_0",
          "false_northing", "y_0",
          "central_meridian", "lon_0",
          "longitude_of_center", "lon_0",
          "latitude_of_origin", "lat_0",
          "latitude_of_center", "lat_0",
          "standard_parallel_1", "lat_1",
          "standard_parallel_2", "lat_2",
          "scale_factor", "k_0");

  private Wkt() {}

  /** The EPSG code of the whole CRS. Codes of its parts, such as the datum, are ignored. */
  static Optional<String> epsgCode(String wkt) {
    return group(OWN_CODE, wkt).map(code -> "EPSG:" + code);
  }

  public static Projection parse(String wkt) {
    Optional<String> known = epsgCode(wkt).or(() -> group(PROJ_EXTENSION, wkt));
    if (known.isPresent()) {
      return Projection.of(known.get());
    }
    if (wkt.startsWith("GEOGCS[")) {
      return Projection.LAT_LON;
    }
    String name =
        group(METHOD, wkt).orElse("").toLowerCase(Locale.ROOT).replaceFirst("_[12]sp$", "");
    String method = name.equals("polar_stereographic") ? "stere" : METHODS.get(name);
    Matcher spheroid = SPHEROID.matcher(wkt);
    if (method == null || !spheroid.find() || !wkt.matches("(?is).*UNIT\\[\"met(er|re)\".*")) {
      throw unread();
    }
    StringBuilder proj = new StringBuilder("+proj=" + method);
    for (Matcher parameter = PARAMETER.matcher(wkt); parameter.find(); ) {
      String key = KEYS.get(parameter.group(1).toLowerCase(Locale.ROOT));
      double value = Attributes.parseNumber(parameter.group(2));
      if (key == null || Double.isNaN(value)) {
        throw unread();
      }
      if (name.equals("polar_stereographic") && key.equals("lat_0")) {
        proj.append(value > 0 ? " +lat_0=90" : " +lat_0=-90");
        key = "lat_ts";
      } else if (method.equals("merc") && key.equals("lat_1")) {
        key = "lat_ts";
      } else if (method.equals("lcc") && key.equals("lat_0") && !wkt.contains("arallel_1")) {
        proj.append(" +lat_1=").append(CfProjection.plain(value));
      }
      proj.append(" +").append(key).append('=').append(CfProjection.plain(value));
    }
    return Projection.of(
        proj
            + " +a="
            + spheroid.group(1).strip()
            + (Attributes.parseNumber(spheroid.group(2)) > 0
                ? " +rf=" + spheroid.group(2).strip()
                : "")
            + " +units=m");
  }

  private static InputException unread() {
    return new InputException(
        "Its projection is not one that is read. Set crs to an EPSG code or a PROJ string.");
  }

  private static Optional<String> group(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
