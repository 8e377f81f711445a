package io.echocast.io.grib;

import io.echocast.grid.Grid;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import io.echocast.io.array.ArrayLayout;
import io.echocast.io.array.CoordinateAxis;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.netcdf.CfProjection;
import java.util.List;

/**
 * A GRIB2 grid definition.
 *
 * @param layout of an array of the lines as they are stored, by the cells along each
 * @param alternating whether every second line runs backwards
 * @param alongGrid whether winds follow the grid's axes
 */
record GribGrid(ArrayLayout layout, boolean alternating, boolean alongGrid) {
  private static final int EAST_FIRST = 0x80;
  private static final int SOUTH_FIRST = 0x40;
  private static final int BY_COLUMNS = 0x20;
  private static final int ALTERNATING = 0x10;
  private static final int WIND_ALONG_GRID = 0x08;

  static GribGrid of(GribSection section, ReadLimits limits) {
    int template = (int) section.unsigned(13, 2);
    if (!List.of(0, 1, 10, 20, 30, 40, 140).contains(template) || section.octet(11) != 0) {
      throw new InputException(
          "Its grid (GRIB2 template 3."
              + template
              + ") is reduced, unstructured or of a kind that is not read. Put it on a regular"
              + " latitude-longitude grid, for example by cdo remapbil.");
    }
    limits.checkCells(section.unsigned(35, 4), section.unsigned(31, 4));
    int columns = (int) section.unsigned(31, 4);
    int rows = (int) section.unsigned(35, 4);
    if ((long) rows * columns != section.unsigned(7, 4)) {
      throw new InputException("Its grid does not match its number of points. Fetch it again.");
    }
    boolean angular = template == 0 || template == 1 || template == 40;
    int scan = section.octet(angular ? 72 : template == 10 ? 60 : template == 140 ? 64 : 65);
    Grid grid =
        angular
            ? angular(section, template, scan, rows, columns)
            : projected(section, template, scan, rows, columns);
    int y = (scan & BY_COLUMNS) == 0 ? 0 : 1;
    return new GribGrid(
        new ArrayLayout(grid, y, 1 - y, (scan & SOUTH_FIRST) != 0, (scan & EAST_FIRST) != 0),
        (scan & ALTERNATING) != 0,
        (section.octet(angular || template == 140 ? 55 : 47) & WIND_ALONG_GRID) != 0);
  }

  /** The cells along one stored line. */
  int lineLength() {
    return layout.yDimension() == 0 ? layout.grid().columns() : layout.grid().rows();
  }

  /** A Gaussian grid's latitudes are taken as even, which they are to a hundredth of a cell. */
  private static Grid angular(GribSection section, int template, int scan, int rows, int columns) {
    long basic = section.unsigned(39, 4);
    double parts =
        basic == 0 || basic == 0xffffffffL ? 1e6 : (double) section.unsigned(43, 4) / basic;
    double firstLat = section.signed(47, 4) / parts;
    double lastLat = section.signed(56, 4) / parts;
    boolean eastFirst = (scan & EAST_FIRST) != 0;
    double west = section.signed(eastFirst ? 60 : 51, 4) / parts;
    double width = section.signed(eastFirst ? 51 : 60, 4) / parts - west;
    if ((rows > 1 && (lastLat > firstLat) != ((scan & SOUTH_FIRST) != 0))
        || Math.max(Math.abs(firstLat), Math.abs(lastLat)) > 90.001) {
      throw new InputException("Its latitudes contradict its scanning order. Write it again.");
    }
    Projection map = Projection.LAT_LON;
    if (template == 1) {
      if (section.unsigned(81, 4) != 0) {
        throw new InputException("Its rotated grid is also turned, which is not read. Regrid it.");
      }
      map =
          Projection.of(
              "+proj=ob_tran +o_proj=longlat +o_lon_p=0 +o_lat_p=%s +lon_0=%s%s"
                  .formatted(
                      CfProjection.plain(-section.signed(73, 4) / 1e6),
                      angle(section, 77),
                      ellipsoid(section)));
    }
    return new Grid(
        map,
        CoordinateAxis.tidy(west >= 180 ? west - 360 : west),
        Math.max(firstLat, lastLat),
        spacing(width <= 0 ? width + 360 : width, columns, section.unsigned(64, 4) / parts),
        spacing(Math.abs(lastLat - firstLat), rows, section.unsigned(68, 4) / parts),
        rows,
        columns);
  }

  /**
   * The cell size. GRIB rounds both the increment and the corners, so the stated increment is used
   * only if it agrees with them.
   */
  private static double spacing(double span, int cells, double stated) {
    return cells == 1 || Math.abs(stated * (cells - 1) - span) < 0.01 * stated
        ? stated
        : CoordinateAxis.tidy(span / (cells - 1));
  }

  private static Grid projected(
      GribSection section, int template, int scan, int rows, int columns) {
    String method =
        switch (template) {
          case 10 -> "merc +lat_ts=%s +lon_0=%s".formatted(angle(section, 48), angle(section, 43));
          case 20 ->
              "stere +lat_0=%d +lat_ts=%s +lon_0=%s"
                  .formatted(
                      (section.octet(64) & 0x80) == 0 ? 90 : -90,
                      angle(section, 48),
                      angle(section, 52));
          case 30 ->
              "lcc +lat_0=%s +lat_1=%s +lat_2=%s +lon_0=%s"
                  .formatted(
                      angle(section, 66),
                      angle(section, 66),
                      angle(section, 70),
                      angle(section, 52));
          default -> "laea +lat_0=%s +lon_0=%s".formatted(angle(section, 47), angle(section, 51));
        };
    Projection map = Projection.of("+proj=" + method + ellipsoid(section) + " +units=m");
    double dx = section.unsigned(template == 10 ? 65 : 56, 4) / 1e3;
    double dy = section.unsigned(template == 10 ? 69 : 60, 4) / 1e3;
    Point first =
        map.fromLonLat(new LonLat(section.signed(43, 4) / 1e6, section.signed(39, 4) / 1e6));
    return new Grid(
        map,
        first.x() - ((scan & EAST_FIRST) == 0 ? 0 : (columns - 1) * dx),
        first.y() + ((scan & SOUTH_FIRST) == 0 ? 0 : (rows - 1) * dy),
        dx,
        dy,
        rows,
        columns);
  }

  private static String angle(GribSection section, int at) {
    return CfProjection.plain(
        CoordinateAxis.tidy(Math.IEEEremainder(section.signed(at, 4) / 1e6, 360)));
  }

  /** The shape of the Earth, from code table 3.2. */
  private static String ellipsoid(GribSection section) {
    return switch (section.octet(15)) {
      case 0 -> axes(6_367_470, 6_367_470);
      case 1 -> axes(section.scaled(16), section.scaled(16));
      case 2 -> axes(6_378_160, 6_356_775);
      case 3, 7 -> axes(section.scaled(21), section.scaled(26));
      case 4, 5, 10 -> " +ellps=WGS84";
      case 8 -> axes(6_371_200, 6_371_200);
      case 9 -> " +ellps=airy";
      default -> axes(6_371_229, 6_371_229);
    };
  }

  private static String axes(double a, double b) {
    double unit = a < 10_000 ? 1000 : 1;
    return " +a=" + CfProjection.plain(a * unit) + " +b=" + CfProjection.plain(b * unit);
  }
}
