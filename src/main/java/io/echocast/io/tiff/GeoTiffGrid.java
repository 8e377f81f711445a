package io.echocast.io.tiff;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.format.Attributes;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.netcdf.CfProjection;
import io.echocast.io.netcdf.Wkt;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Georeferences a GeoTIFF by its model tags and GeoKeys (OGC GeoTIFF 1.1). */
final class GeoTiffGrid {
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINT = 33922;
  private static final int TRANSFORMATION = 34264;
  private static final int KEY_DIRECTORY = 34735;
  private static final int KEY_DOUBLES = 34736;
  private static final int KEY_TEXTS = 34737;

  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int GEOGRAPHIC_CRS = 2048;
  private static final int SHIFT_TO_WGS_84 = 2062;
  private static final int PROJECTED_CRS = 3072;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNITS = 3076;
  private static final int USER_DEFINED = 32767;
  private static final String WKT_CITATION = "ESRI PE String = ";

  /** The CF grid mapping for each of GeoTIFF's methods. */
  private static final Map<Integer, String> MAPPINGS =
      Map.ofEntries(
          Map.entry(1, "transverse_mercator"),
          Map.entry(7, "mercator"),
          Map.entry(8, "lambert_conformal_conic"),
          Map.entry(9, "lambert_conformal_conic"),
          Map.entry(10, "lambert_azimuthal_equal_area"),
          Map.entry(11, "albers_conical_equal_area"),
          Map.entry(12, "azimuthal_equidistant"),
          Map.entry(13, "equidistant_conic"),
          Map.entry(14, "stereographic"),
          Map.entry(15, "polar_stereographic"),
          Map.entry(16, "oblique_stereographic"),
          Map.entry(21, "orthographic"),
          Map.entry(22, "polyconic"),
          Map.entry(28, "lambert_cylindrical_equal_area"),
          Map.entry(9815, "oblique_mercator"));

  private final TiffDirectory tags;
  private final Map<Integer, double[]> keys = new HashMap<>();

  GeoTiffGrid(TiffDirectory tags) {
    this.tags = tags;
    double[] directory = tags.numbers(KEY_DIRECTORY);
    double[] doubles = tags.numbers(KEY_DOUBLES);
    for (int at = 4; at + 4 <= directory.length; at += 4) {
      int value = (int) directory[at + 3];
      if (directory[at + 1] == 0) {
        keys.put((int) directory[at], new double[] {value});
      } else if (directory[at + 1] == KEY_DOUBLES && value + directory[at + 2] <= doubles.length) {
        keys.put(
            (int) directory[at],
            Arrays.copyOfRange(doubles, value, value + (int) directory[at + 2]));
      }
    }
  }

  /**
   * The layout of an array whose rows are its dimension {@code yDimension}, and columns the next.
   */
  ArrayLayout layout(int rows, int columns, int yDimension, ReadOptions options) {
    double[] scale = tags.numbers(PIXEL_SCALE);
    double[] tie = tags.numbers(TIE_POINT);
    double[] matrix = tags.numbers(TRANSFORMATION);
    // x and y of the raster's origin, then their change by column and by row.
    double[] model;
    if (scale.length >= 2 && tie.length == 6) {
      model =
          new double[] {
            tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1]
          };
    } else if (matrix.length == 16 && matrix[1] == 0 && matrix[4] == 0) {
      model = new double[] {matrix[3], matrix[7], matrix[0], matrix[5]};
    } else {
      throw new InputException(
          "The TIFF is not georeferenced on upright rows and columns. Write it as a GeoTIFF, for"
              + " example by gdalwarp.");
    }
    Projection given = options.crs().orElseGet(this::projection);
    double unit = Double.isNaN(given.metresPerUnit()) ? 1 : given.metresPerUnit();
    double centre = code(RASTER_TYPE) == 2 ? 0 : 0.5;
    double west = model[0] + model[2] * (model[2] > 0 ? centre : centre + columns - 1);
    double north = model[1] + model[3] * (model[3] < 0 ? centre : centre + rows - 1);
    Grid grid =
        new Grid(
            given.inMetres(),
            CoordinateAxis.tidy(given.isGeographic() && west >= 180 ? west - 360 : west * unit),
            CoordinateAxis.tidy(north * unit),
            CoordinateAxis.tidy(Math.abs(model[2]) * unit),
            CoordinateAxis.tidy(Math.abs(model[3]) * unit),
            rows,
            columns);
    return new ArrayLayout(grid, yDimension, yDimension + 1, model[3] > 0, model[2] < 0);
  }

  private Projection projection() {
    String citations = tags.text(KEY_TEXTS);
    if (isCoded(PROJECTED_CRS) && (code(LINEAR_UNITS) == 0 || metresPerUnit() != 1000)) {
      return Projection.of("EPSG:" + code(PROJECTED_CRS));
    } else if (code(MODEL_TYPE) == 2) {
      return isCoded(GEOGRAPHIC_CRS)
          ? Projection.of("EPSG:" + code(GEOGRAPHIC_CRS))
          : Projection.LAT_LON;
    } else if (!MAPPINGS.containsKey(code(METHOD)) && citations.contains(WKT_CITATION)) {
      String wkt = citations.substring(citations.indexOf(WKT_CITATION) + WKT_CITATION.length());
      return Wkt.parse(wkt.replaceFirst("(?s)\\|.*", ""));
    }
    String proj = CfProjection.of(mapping(), metresPerUnit()).projString();
    if (isCoded(GEOGRAPHIC_CRS)) {
      String globe = Projection.of("EPSG:" + code(GEOGRAPHIC_CRS)).projString();
      proj = proj.replace("+ellps=WGS84", globe.replace("+proj=longlat", ""));
    }
    return Projection.of(
        metresPerUnit() == 1 ? proj : proj.replace("+units=m", "+to_meter=" + metresPerUnit()));
  }

  /** A user-defined projection, in CF's terms. */
  private Attributes mapping() {
    Attributes mapping = new Attributes();
    int zone = code(PROJECTION) % 100;
    if (code(PROJECTION) / 100 == 160 || code(PROJECTION) / 100 == 161) {
      mapping.put("grid_mapping_name", "transverse_mercator");
      mapping.put("latitude_of_projection_origin", 0);
      mapping.put("longitude_of_projection_origin", 6 * zone - 183);
      mapping.put("scale_factor", 0.9996);
      mapping.put("false_easting", 500_000 / metresPerUnit());
      mapping.put("false_northing", code(PROJECTION) / 100 == 161 ? 1e7 / metresPerUnit() : 0);
    } else if (MAPPINGS.containsKey(code(METHOD))) {
      mapping.put("grid_mapping_name", MAPPINGS.get(code(METHOD)));
    } else {
      throw new InputException(
          "It names no projection that is read. Set crs to its EPSG code or PROJ string.");
    }
    copy(mapping, "longitude_of_projection_origin", 3095, 3084, 3088, 3080);
    copy(mapping, "latitude_of_projection_origin", 3085, 3089, 3081);
    copy(mapping, "false_easting", 3086, 3090, 3082);
    copy(mapping, "false_northing", 3087, 3091, 3083);
    copy(mapping, "scale_factor", 3092, 3093);
    copy(mapping, "azimuth_of_central_line", 3094);
    copy(mapping, "rectified_grid_angle", 3096);
    double origin = first(3081).orElse(90);
    if (first(3078).isPresent()) {
      double one = first(3078).getAsDouble();
      mapping.put("standard_parallel", new double[] {one, first(3079).orElse(one)});
    } else if (code(METHOD) == 9
        || (code(METHOD) == 15 && Math.abs(origin) != 90)
        || (code(METHOD) == 7 && origin != 90)) {
      mapping.put("standard_parallel", origin);
    }
    if (!isCoded(GEOGRAPHIC_CRS)) {
      copy(mapping, "semi_major_axis", 2057);
      copy(mapping, "semi_minor_axis", 2058);
      copy(mapping, "inverse_flattening", 2059);
      mapping.put("towgs84", keys.getOrDefault(SHIFT_TO_WGS_84, new double[0]));
    }
    return mapping;
  }

  private double metresPerUnit() {
    return switch (code(LINEAR_UNITS)) {
      case 9002 -> 0.3048;
      case 9003 -> 1200 / 3937.0;
      case 9036 -> 1000;
      case USER_DEFINED -> first(3077).orElse(1);
      default -> 1;
    };
  }

  private void copy(Attributes mapping, String name, int... from) {
    first(from).ifPresent(value -> mapping.put(name, value));
  }

  private OptionalDouble first(int... ids) {
    return Arrays.stream(ids)
        .boxed()
        .flatMapToDouble(id -> Arrays.stream(keys.getOrDefault(id, new double[0])))
        .findFirst();
  }

  private int code(int id) {
    return (int) first(id).orElse(0);
  }

  private boolean isCoded(int id) {
    return code(id) > 0 && code(id) < USER_DEFINED;
  }
}
