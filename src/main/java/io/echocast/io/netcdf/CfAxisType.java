package io.echocast.io.netcdf;

import java.util.Locale;

/** What a coordinate variable measures: by its CF attributes, else by its customary name. */
enum CfAxisType {
  LONGITUDE,
  LATITUDE,
  X,
  Y,
  TIME,
  LEVEL,
  OTHER;

  static final String LEVEL_NAMES =
      "z|z\\d|zc|k|nz|[pm]?lev.*|lv_.*|layers?|height.*|alt|altitudes?|elev.*|isobaric.*|pres.*"
          + "|sigma.*|eta|hybrid.*|model_level.*|bottom_top.*";

  static CfAxisType of(Variable variable) {
    String units = variable.units().toLowerCase(Locale.ROOT);
    String axis = variable.attributes().text("axis").toUpperCase(Locale.ROOT);
    String standard = variable.standardName();
    if (standard.matches("projection_x_coordinate|grid_longitude")) {
      return X;
    } else if (standard.matches("projection_y_coordinate|grid_latitude")) {
      return Y;
    } else if (standard.equals("longitude")
        || units.matches("degrees?[_ ]?e(ast)?")
        || variable.isNamed("(x|nav_|grid_?)?lon(g|s|gitudes?)?(_?\\d|2d)?")) {
      return LONGITUDE;
    } else if (standard.equals("latitude")
        || units.matches("degrees?[_ ]?n(orth)?")
        || variable.isNamed("(x|nav_|grid_?)?lat(s|itudes?)?(_?\\d|2d)?")) {
      return LATITUDE;
    } else if (axis.equals("X") || variable.isNamed("x[c0]?|rlon|easting|west_east")) {
      return X;
    } else if (axis.equals("Y") || variable.isNamed("y[c0]?|rlat|northing|south_north")) {
      return Y;
    } else if (units.contains(" since ")
        || axis.equals("T")
        || standard.matches("time|forecast_period")
        || variable.isNamed("(valid_?|obs_?|date_?)?times?|timestamps?|step")) {
      return TIME;
    } else if (axis.equals("Z")
        || variable.attributes().has("positive")
        || standard.matches("height|altitude|air_pressure|model_level_number|atmosphere_.*")
        || units.matches("h?pa|mb|mbar|millibars?")
        || variable.isNamed(LEVEL_NAMES)) {
      return LEVEL;
    }
    return OTHER;
  }
}
