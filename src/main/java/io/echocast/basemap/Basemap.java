package io.echocast.basemap;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Projection.LonLat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The land, shores, rivers and borders north of 60° S, at three levels of detail. */
public final class Basemap {
  /** The credit that a map of these shapes and of {@link Towns} must carry. */
  public static final String CREDIT = "GSHHG, Natural Earth, GeoNames";

  /** From the coarsest to the finest. */
  public static final List<Level> LEVELS =
      List.of(new Level(180, 0.08), new Level(30, 0.012), new Level(10, 0));

  private static final int WEST = -180;
  private static final int SOUTH = -60;

  /**
   * One level of detail.
   *
   * @param degrees the side of its blocks
   * @param leastDegreesPerPixel a map with smaller pixels needs the next level
   */
  public record Level(int degrees, double leastDegreesPerPixel) {}

  /** What a shape is. */
  public enum Kind {
    /** A closed ring. Fill all of them as one path, by the even-odd rule: lakes are holes. */
    LAND,
    /** The shore of the sea or of a lake. */
    SHORE,
    RIVER,
    BORDER,
    PROVINCE
  }

  /** A line or a ring. */
  public record Shape(Kind kind, List<LonLat> points) {}

  record Block(
      int west,
      int south,
      int degrees,
      int steps,
      int[][] land,
      int[][] rivers,
      int[][] borders,
      int[][] provinces) {}

  private Basemap() {}

  /**
   * The shapes in and around a box. Their longitudes continue the box's across the date line.
   *
   * @param degreesPerPixel the width of the map's pixels, which chooses the level of detail
   */
  public static List<Shape> shapes(BoundingBox box, double degreesPerPixel) {
    int level = 0;
    while (degreesPerPixel < LEVELS.get(level).leastDegreesPerPixel()) {
      level++;
    }
    int side = LEVELS.get(level).degrees();
    List<Shape> shapes = new ArrayList<>();
    int firstRow = (int) Math.max(0, (box.south() - SOUTH) / side);
    int firstColumn = (int) Math.floor((box.west() - WEST) / side);
    for (int row = firstRow; SOUTH + row * side < Math.min(box.north(), 90); row++) {
      for (int column = firstColumn; WEST + column * side < box.east(); column++) {
        String name = name(level, Math.floorMod(column, 360 / side), row);
        addShapes(BasemapArchive.read(name, Block.class), WEST + column * side, shapes);
      }
    }
    return shapes;
  }

  /** A block as it is stored, for a client that draws it. The array must not be changed. */
  public static Optional<byte[]> gzippedBlock(int level, int column, int row) {
    return BasemapArchive.gzippedJson(name(level, column, row));
  }

  private static String name(int level, int column, int row) {
    return level + "/" + column + "/" + row;
  }

  private static void addShapes(Block block, int west, List<Shape> shapes) {
    for (int[] ring : block.land()) {
      List<LonLat> points = decode(ring, block, west);
      shapes.add(new Shape(Kind.LAND, points));
      int start = 0;
      for (int end = 1; end <= points.size(); end++) {
        if (end == points.size() || alongEdge(points.get(end - 1), points.get(end), block, west)) {
          if (end - start > 1) {
            shapes.add(new Shape(Kind.SHORE, points.subList(start, end)));
          }
          start = end;
        }
      }
    }
    for (int[] line : block.rivers()) {
      shapes.add(new Shape(Kind.RIVER, decode(line, block, west)));
    }
    for (int[] line : block.borders()) {
      shapes.add(new Shape(Kind.BORDER, decode(line, block, west)));
    }
    for (int[] line : block.provinces()) {
      shapes.add(new Shape(Kind.PROVINCE, decode(line, block, west)));
    }
  }

  private static boolean alongEdge(LonLat a, LonLat b, Block block, int west) {
    return (a.lon() == b.lon() && (a.lon() - west) % block.degrees() == 0)
        || (a.lat() == b.lat() && (a.lat() - block.south()) % block.degrees() == 0);
  }

  private static List<LonLat> decode(int[] differences, Block block, int west) {
    List<LonLat> points = new ArrayList<>(differences.length / 2);
    double x = 0;
    double y = 0;
    for (int i = 0; i < differences.length; i += 2) {
      x += differences[i];
      y += differences[i + 1];
      points.add(
          new LonLat(
              west + x * block.degrees() / block.steps(),
              block.south() + y * block.degrees() / block.steps()));
    }
    return points;
  }
}
