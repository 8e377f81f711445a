package io.echocast.cli.loop;

import io.echocast.basemap.Basemap;
import io.echocast.basemap.Basemap.Kind;
import io.echocast.basemap.Town;
import io.echocast.basemap.Towns;
import io.echocast.grid.BoundingBox;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The base map on a grid of pixels: land and water below the echo, and lines and names above it.
 */
final class MapLayers {
  private static final Color WATER = new Color(0xdde8f0);
  private static final Color LAND = new Color(0xfbfaf5);
  private static final Color RIVER = new Color(0xc3d6e6);
  private static final Color LINE = new Color(0x3c4450);
  private static final Color FAINT_LINE = new Color(0x3c, 0x44, 0x50, 90);

  /** A line is straight in degrees, so it is projected in pieces no longer than this. */
  private static final double PIECE_DEGREES = 0.25;

  /** The pixels from one town to the next, at least. */
  private static final int TOWN_SPACING = 75;

  final BufferedImage below;
  final BufferedImage above;

  private final Grid pixels;
  private final BoundingBox box;

  MapLayers(Grid pixels) {
    this.pixels = pixels;
    box = BoundingBox.of(pixels);
    below = new BufferedImage(pixels.columns(), pixels.rows(), BufferedImage.TYPE_INT_RGB);
    above = new BufferedImage(pixels.columns(), pixels.rows(), BufferedImage.TYPE_INT_ARGB);
    double degreesPerPixel = (box.east() - box.west()) / pixels.columns();
    Map<Kind, Path2D> paths = new EnumMap<>(Kind.class);
    for (Basemap.Shape shape : Basemap.shapes(box, degreesPerPixel)) {
      add(
          shape,
          paths.computeIfAbsent(shape.kind(), kind -> new Path2D.Float(Path2D.WIND_EVEN_ODD)));
    }
    Path2D none = new Path2D.Float();
    Graphics2D under = below.createGraphics();
    under.setColor(WATER);
    under.fillRect(0, 0, pixels.columns(), pixels.rows());
    under.setColor(LAND);
    under.fill(paths.getOrDefault(Kind.LAND, none));
    under.setColor(RIVER);
    under.draw(paths.getOrDefault(Kind.RIVER, none));
    under.dispose();
    Graphics2D over = Labels.smooth(above);
    stroke(over, paths.getOrDefault(Kind.PROVINCE, none), FAINT_LINE, 0.7f);
    stroke(over, paths.getOrDefault(Kind.SHORE, none), LINE, 0.7f);
    stroke(over, paths.getOrDefault(Kind.BORDER, none), LINE, 1.1f);
    drawTowns(over, drawScale(over), degreesPerPixel);
    over.dispose();
  }

  private void add(Basemap.Shape shape, Path2D path) {
    boolean begun = false;
    LonLat from = shape.points().get(0);
    LonLat last = null;
    for (LonLat to : shape.points()) {
      double east = to.lon() - from.lon();
      double north = to.lat() - from.lat();
      int pieces = 1 + (int) (Math.hypot(east, north) / PIECE_DEGREES);
      for (int k = 1; k <= pieces; k++) {
        LonLat place = nearMap(from.lon() + east * k / pieces, from.lat() + north * k / pieces);
        Grid.Cell cell = place.equals(last) ? null : pixels.locate(place);
        if (cell != null && Double.isFinite(cell.row() + cell.column())) {
          if (begun) {
            path.lineTo(cell.column() + 0.5, cell.row() + 0.5);
          } else {
            path.moveTo(cell.column() + 0.5, cell.row() + 0.5);
          }
          begun = true;
        }
        last = place;
      }
      from = to;
    }
  }

  /** Moves a far place to just outside the map, since a projection may fail far from its grid. */
  private LonLat nearMap(double lon, double lat) {
    double margin = box.east() - box.west() < 350 ? PIECE_DEGREES : 0;
    return new LonLat(
        Math.max(box.west() - margin, Math.min(box.east() + margin, lon)),
        Math.max(box.south() - PIECE_DEGREES, Math.min(box.north() + PIECE_DEGREES, lat)));
  }

  /** The largest towns first. One that would crowd another, or leave the map, is left out. */
  private void drawTowns(Graphics2D map, Rectangle2D scale, double degreesPerPixel) {
    Rectangle2D whole = new Rectangle2D.Double(4, 4, pixels.columns() - 8, pixels.rows() - 8);
    List<Rectangle2D> taken = new ArrayList<>(List.of(scale));
    for (Town town : Towns.within(box, degreesPerPixel * TOWN_SPACING)) {
      Grid.Cell cell = pixels.locate(new LonLat(town.lon(), town.lat()));
      double x = cell.column() + 0.5;
      double y = cell.row() + 0.5;
      int width = map.getFontMetrics(Labels.SMALL).stringWidth(town.name());
      Rectangle2D label = new Rectangle2D.Double(x - 3, y - 8, width + 9, 16);
      if (whole.contains(label)
          && Labels.SMALL.canDisplayUpTo(town.name()) < 0
          && taken.stream().noneMatch(label::intersects)) {
        Labels.withHalo(map, new Ellipse2D.Double(x - 2, y - 2, 4, 4));
        Labels.withHalo(map, town.name(), x + 5, y + 4);
        taken.add(
            new Rectangle2D.Double(
                x - TOWN_SPACING / 2.0,
                y - 0.7 * TOWN_SPACING,
                width + TOWN_SPACING,
                1.4 * TOWN_SPACING));
      }
    }
  }

  /** Draws a bar of 1, 2 or 5 times a power of ten in km, and returns the room that it takes. */
  private Rectangle2D drawScale(Graphics2D map) {
    double kmPerPixel = pixels.resolution() / 1000;
    double longest = 120 * kmPerPixel;
    double power = Math.pow(10, Math.floor(Math.log10(longest)));
    double km = power * (longest >= 5 * power ? 5 : longest >= 2 * power ? 2 : 1);
    int bottom = pixels.rows() - 10;
    Labels.withHalo(map, new Rectangle2D.Double(10, bottom - 2, Math.rint(km / kmPerPixel), 2));
    Labels.withHalo(map, Labels.number(km) + " km", 10, bottom - 7);
    return new Rectangle2D.Double(0, bottom - 22, 135, 32);
  }

  private static void stroke(Graphics2D map, Shape lines, Color colour, float width) {
    map.setColor(colour);
    map.setStroke(new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
    map.draw(lines);
  }
}
