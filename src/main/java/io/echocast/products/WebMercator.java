package io.echocast.products;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;

/** Redraws a grid's fields on the projection of web maps, as a picture that fills a box. */
public final class WebMercator {
  private static final double HIGHEST_LATITUDE = 85.05;

  /** Pixels between two exactly projected positions. */
  private static final int SPAN = 8;

  private final BoundingBox box;
  private final int width;
  private final int height;
  private final Field rows;
  private final Field columns;

  /** A picture whose longer side has {@code pixels}. */
  public WebMercator(Grid grid, int pixels) {
    BoundingBox whole = BoundingBox.of(grid);
    box = new BoundingBox(whole.west(), shown(whole.south()), whole.east(), shown(whole.north()));
    double across = Math.toRadians(box.east() - box.west());
    double top = northing(box.north());
    double down = top - northing(box.south());
    width = (int) Math.max(1, Math.round(pixels * across / Math.max(across, down)));
    height = (int) Math.max(1, Math.round(pixels * down / Math.max(across, down)));
    rows = Field.filled(height / SPAN + 2, width / SPAN + 2, 0);
    columns = Field.filled(rows.rows(), rows.columns(), 0);
    for (int i = 0; i < rows.values().length; i++) {
      int y = i / rows.columns() * SPAN;
      int x = i % rows.columns() * SPAN;
      double lat = Math.toDegrees(Math.atan(Math.sinh(top - down * (y + 0.5) / height)));
      double lon = box.west() + Math.toDegrees(across * (x + 0.5) / width);
      Grid.Cell cell = grid.locate(new LonLat(lon, lat));
      rows.values()[i] = (float) cell.row();
      columns.values()[i] = (float) cell.column();
    }
  }

  /** The outer edges of the picture. */
  public BoundingBox box() {
    return box;
  }

  /** The field, bilinearly, and 0 beyond its grid. */
  public Field draw(Field field) {
    float[] pixels = new float[width * height];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x += SPAN) {
        float row = node(rows, y, x / SPAN);
        float column = node(columns, y, x / SPAN);
        float rowStep = (node(rows, y, x / SPAN + 1) - row) / SPAN;
        float columnStep = (node(columns, y, x / SPAN + 1) - column) / SPAN;
        for (int k = 0; k < SPAN && x + k < width; k++) {
          pixels[y * width + x + k] = value(field, row + k * rowStep, column + k * columnStep);
        }
      }
    }
    return new Field(height, width, pixels);
  }

  private static float value(Field field, float row, float column) {
    boolean inside =
        row >= -0.5f
            && column >= -0.5f
            && row < field.rows() - 0.5f
            && column < field.columns() - 0.5f;
    return inside ? field.sample(row, column) : 0;
  }

  private static float node(Field nodes, int y, int node) {
    float upper = nodes.at(y / SPAN, node);
    return upper + (nodes.at(y / SPAN + 1, node) - upper) * (y % SPAN) / SPAN;
  }

  private static double shown(double lat) {
    return Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, lat));
  }

  private static double northing(double lat) {
    return Math.log(Math.tan(Math.PI / 4 + Math.toRadians(lat) / 2));
  }
}
