package io.echocast.io.netcdf;

import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.format.Attributes;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The projection of a CF grid mapping (CF conventions, appendix F). */
public final class CfProjection {
  private static final String[] DEFINITIONS = {
    "epsg_code", "epsg", "proj4_params", "proj4", "proj4text", "proj4string", "proj4_string",
    "proj_string", "projdef", "pyproj_srs", "crs", "projection", "crs_wkt", "spatial_ref"
  };

  private static final Pattern GRID_ANGLE =
      Pattern.compile("(?:Rectified to Skew Grid|rectified_grid_angle)\", ?(-?\\d+\\.?\\d*)");

  private final Attributes mapping;
  private final StringBuilder proj = new StringBuilder();

  private CfProjection(Attributes mapping) {
    this.mapping = mapping;
  }

  /**
   * The field's projection: the user's, else the file's.
   *
   * @param metresPerUnit the unit of x, which false eastings are in too; NaN if unknown
   */
  static Optional<Projection> of(CfFile file, Variable field, double metresPerUnit) {
    Optional<Projection> given = file.context.options().crs();
    if (given.isPresent()) {
      return given;
    }
    String named = field.attributes().text("grid_mapping").replaceFirst("(?s):.*", "");
    Attributes mapping =
        file.structure
            .resolve(field, named)
            .or(
                () ->
                    file.structure.variables().stream()
                        .filter(variable -> variable.attributes().has("grid_mapping_name"))
                        .findFirst())
            .or(() -> file.structure.find("spatial_ref"))
            .or(() -> file.structure.find("crs"))
            .map(Variable::attributes)
            .orElse(field.attributes().over(file.structure.attributes("")));
    Optional<Projection> coded =
        Wkt.epsgCode(mapping.text("crs_wkt", "spatial_ref"))
            .or(() -> Optional.of(mapping.text("epsg_code", "epsg")))
            .flatMap(CfProjection::defined);
    if (coded.isPresent()) {
      return coded;
    }
    Optional<Projection> defined = Optional.empty();
    for (String name : DEFINITIONS) {
      defined = defined.or(() -> defined(mapping.text(name)));
    }
    try {
      return mapping.has("grid_mapping_name")
          ? Optional.of(of(mapping, Double.isNaN(metresPerUnit) ? 1 : metresPerUnit))
          : defined;
    } catch (InputException incomplete) {
      return Optional.of(defined.orElseThrow(() -> incomplete));
    }
  }

  /** The projection, in metres, of a grid mapping's attributes. */
  public static Projection of(Attributes mapping, double metresPerUnit) {
    return new CfProjection(mapping).build(metresPerUnit);
  }

  private static Optional<Projection> defined(String text) {
    try {
      if (text.contains("[")) {
        return Optional.of(Wkt.parse(text));
      }
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(Projection.of(text.matches("\\d+") ? "EPSG:" + text : text));
    } catch (InputException notADefinition) {
      return Optional.empty();
    }
  }

  private Projection build(double metresPerUnit) {
    String name = mapping.text("grid_mapping_name");
    switch (name) {
      case "latitude_longitude" -> {
        return Projection.LAT_LON;
      }
      case "rotated_latitude_longitude" -> {
        proj.append("+proj=ob_tran +o_proj=longlat");
        put("o_lat_p", required("grid_north_pole_latitude"));
        put("o_lon_p", mapping.number("north_pole_grid_longitude").orElse(0));
        put("lon_0", Math.IEEEremainder(required("grid_north_pole_longitude") + 180, 360));
        ellipsoid();
        return Projection.of(proj.toString());
      }
      case "polar_stereographic" -> polar();
      case "stereographic" -> centred("stere").scale("scale_factor_at_projection_origin");
      case "oblique_stereographic" -> centred("sterea").scale("scale_factor_at_projection_origin");
      case "azimuthal_equidistant" -> centred("aeqd");
      case "lambert_azimuthal_equal_area" -> centred("laea");
      case "orthographic" -> centred("ortho");
      case "transverse_mercator" -> centred("tmerc").scale("scale_factor_at_central_meridian");
      case "lambert_conformal_conic" -> conic("lcc");
      case "albers_conical_equal_area" -> conic("aea");
      case "equidistant_conic" -> conic("eqdc");
      case "polyconic" -> centred("poly");
      case "mercator" -> cylinder("merc");
      case "lambert_cylindrical_equal_area" -> cylinder("cea");
      case "oblique_mercator" -> oblique();
      default ->
          throw new InputException(
              "Its grid mapping '"
                  + name
                  + "' is not read. Set crs to an EPSG code or PROJ string.");
    }
    put("x_0", mapping.number("false_easting").orElse(0) * metresPerUnit);
    put("y_0", mapping.number("false_northing").orElse(0) * metresPerUnit);
    ellipsoid();
    return Projection.of(proj.append(" +units=m").toString());
  }

  private void polar() {
    OptionalDouble parallel = mapping.number("standard_parallel");
    proj.append("+proj=stere");
    put(
        "lat_0",
        Math.copySign(
            90, mapping.number("latitude_of_projection_origin").orElse(parallel.orElse(1))));
    put("lon_0", mapping.number("straight_vertical_longitude_from_pole").orElseGet(this::meridian));
    if (parallel.isPresent()) {
      put("lat_ts", parallel.getAsDouble());
    } else {
      scale("scale_factor_at_projection_origin");
    }
  }

  private CfProjection centred(String method) {
    proj.append("+proj=").append(method);
    put("lat_0", required("latitude_of_projection_origin"));
    put("lon_0", meridian());
    return this;
  }

  private void conic(String method) {
    double first = required("standard_parallel");
    double[] parallels = mapping.numbers("standard_parallel");
    proj.append("+proj=").append(method);
    put("lat_1", first);
    put("lat_2", parallels[parallels.length - 1]);
    mapping
        .number("scale_factor", "scale_factor_at_projection_origin")
        .ifPresent(k -> put("k_0", k));
    put("lat_0", mapping.number("latitude_of_projection_origin").orElse(first));
    put("lon_0", meridian());
  }

  private void cylinder(String method) {
    proj.append("+proj=").append(method);
    put("lon_0", meridian());
    if (mapping.number("standard_parallel").orElse(0) != 0) {
      put("lat_ts", required("standard_parallel"));
    } else {
      scale("scale_factor_at_projection_origin");
    }
  }

  private void oblique() {
    double azimuth = required("azimuth_of_central_line");
    if (azimuth == 90) {
      centred("somerc");
    } else {
      proj.append("+proj=omerc");
      put("lat_0", required("latitude_of_projection_origin"));
      put("lonc", meridian());
      put("alpha", azimuth);
      // CF has no attribute for the angle of the grid, so most writers give it only in the WKT.
      Matcher inWkt = GRID_ANGLE.matcher(mapping.text("crs_wkt", "spatial_ref"));
      put(
          "gamma",
          mapping
              .number("rectified_grid_angle")
              .orElse(inWkt.find() ? Double.parseDouble(inWkt.group(1)) : azimuth));
    }
    scale("scale_factor_at_projection_origin");
  }

  private void scale(String name) {
    put("k_0", mapping.number(name, "scale_factor").orElse(1));
  }

  private double meridian() {
    return Math.IEEEremainder(
        mapping
            .number("longitude_of_central_meridian")
            .orElseGet(() -> required("longitude_of_projection_origin")),
        360);
  }

  /** Appends the ellipsoid, which is WGS 84 if the mapping gives none. */
  private void ellipsoid() {
    OptionalDouble major = mapping.number("semi_major_axis", "earth_radius");
    if (major.isEmpty()) {
      proj.append(" +ellps=WGS84");
      return;
    }
    double unit = major.getAsDouble() < 10_000 ? 1000 : 1;
    double a = major.getAsDouble() * unit;
    double flattening = mapping.number("inverse_flattening").orElse(0);
    put("a", a);
    put(
        "b",
        mapping.has("semi_minor_axis")
            ? required("semi_minor_axis") * unit
            : flattening > 0 ? a * (1 - 1 / flattening) : a);
    double[] shift = mapping.numbers("towgs84");
    for (int i = 0; i < shift.length && (shift.length == 3 || shift.length == 7); i++) {
      proj.append(i == 0 ? " +towgs84=" : ",").append(plain(shift[i]));
    }
    if (mapping.number("longitude_of_prime_meridian").orElse(0) != 0) {
      put("pm", required("longitude_of_prime_meridian"));
    }
  }

  private double required(String name) {
    return mapping
        .number(name)
        .orElseThrow(
            () ->
                new InputException(
                    "Its grid mapping lacks '" + name + "'. Add that, or set crs for the file."));
  }

  private void put(String key, double value) {
    proj.append(" +").append(key).append('=').append(plain(value));
  }

  /**
   * Formats a number for a PROJ string, with no exponent: Proj4J reads an E in an angle as "east".
   */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
