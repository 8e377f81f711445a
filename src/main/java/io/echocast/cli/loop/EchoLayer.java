package io.echocast.cli.loop;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.io.write.Palette;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;

/** Draws a product's values on the base map, in the radar's own projection. */
final class EchoLayer {
  private static final int LEAST_WIDTH = 560;
  private static final int LEAST_HEIGHT = 120;
  private static final int HATCH_SPACING = 7;

  private final Grid grid;
  private final Grid pixels;
  private final MapLayers map;
  private final float[] limits;
  private final int[] colours;

  /** The grid's longer side gets {@code size} pixels. A narrow one gets margins, for the legend. */
  EchoLayer(Grid grid, Palette palette, int size) {
    this.grid = grid;
    double row = (grid.rows() - 1) / 2.0;
    double column = (grid.columns() - 1) / 2.0;
    double cellWidth = grid.cellWidth(row, column);
    double cellHeight = grid.cellHeight(row, column);
    double metres = Math.max(cellWidth * grid.columns(), cellHeight * grid.rows()) / size;
    int width = Math.max(LEAST_WIDTH, (int) Math.round(cellWidth * grid.columns() / metres));
    int height = Math.max(LEAST_HEIGHT, (int) Math.round(cellHeight * grid.rows() / metres));
    double dx = grid.dx() * metres / cellWidth;
    double dy = grid.dy() * metres / cellHeight;
    pixels =
        new Grid(
            grid.projection(),
            grid.x(column) - dx * (width - 1) / 2,
            grid.y(row) + dy * (height - 1) / 2,
            dx,
            dy,
            height,
            width);
    map = new MapLayers(pixels);
    limits = new float[palette.bands().size()];
    colours = new int[limits.length];
    for (int k = 0; k < limits.length; k++) {
      limits[k] = (float) palette.bands().get(k).from();
      colours[k] = Color.decode(palette.bands().get(k).colour()).getRGB();
    }
  }

  int width() {
    return pixels.columns();
  }

  int height() {
    return pixels.rows();
  }

  /** How a colour looks where there is no data. */
  static int withNoData(int rgb) {
    return mixed(mixed(rgb, 0x9aa0a8), 0xb4b8be);
  }

  /** How a colour looks at a pixel of inflow, which is hatched. */
  static int withInflow(int rgb, int x, int y) {
    return (x + y) % HATCH_SPACING == 0 ? mixed(rgb, 0x70757a) : rgb;
  }

  BufferedImage draw(Lead lead) {
    int[] rgb = map.below.getRGB(0, 0, width(), height(), null, 0, width());
    for (int y = 0; y < height(); y++) {
      float row = (float) ((grid.y0() - pixels.y(y)) / grid.dy());
      for (int x = 0; x < width(); x++) {
        float column = (float) ((pixels.x(x) - grid.x0()) / grid.dx());
        int at = y * width() + x;
        float value = value(lead.values(), row, column);
        for (int k = 0; k < limits.length && value >= limits[k]; k++) {
          rgb[at] = colours[k];
        }
        if (Float.isNaN(value)) {
          rgb[at] = withNoData(rgb[at]);
        } else if (lead.inflow().get(Math.round(row) * grid.columns() + Math.round(column))) {
          rgb[at] = withInflow(rgb[at], x, y);
        }
      }
    }
    BufferedImage picture = new BufferedImage(width(), height(), BufferedImage.TYPE_INT_RGB);
    picture.getRaster().setDataElements(0, 0, width(), height(), rgb);
    Graphics2D graphics = picture.createGraphics();
    graphics.drawImage(map.above, 0, 0, null);
    graphics.dispose();
    return picture;
  }

  /**
   * A pixel shows the highest of the cells whose centres it holds, so that no storm core is lost.
   */
  private float value(Field field, float row, float column) {
    float value = field.sample(row, column);
    double down = pixels.dy() / grid.dy() / 2;
    double across = pixels.dx() / grid.dx() / 2;
    int bottom = (int) Math.min(field.rows() - 1, Math.floor(row + down));
    int right = (int) Math.min(field.columns() - 1, Math.floor(column + across));
    for (int r = (int) Math.max(0, Math.ceil(row - down)); r <= bottom; r++) {
      for (int c = (int) Math.max(0, Math.ceil(column - across)); c <= right; c++) {
        value = field.at(r, c) > value ? field.at(r, c) : value;
      }
    }
    return value;
  }

  /** The mean of two colours. */
  private static int mixed(int a, int b) {
    return ((a & 0xfefefe) + (b & 0xfefefe)) >> 1;
  }
}
