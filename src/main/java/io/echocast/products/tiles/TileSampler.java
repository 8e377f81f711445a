package io.echocast.products.tiles;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import java.util.ArrayList;
import java.util.List;

/**
 * Resamples a grid's cells to a tile's pixels. The tile is cut into squares within which the
 * projection is linear to a tenth of a pixel, so that few positions are projected exactly.
 */
final class TileSampler {
  private static final int LARGEST_SQUARE = 32;
  private static final double TOLERANCE_PIXELS = 0.1;

  /** The pixels from one line of hatching to the next. It divides a tile, so tiles match. */
  private static final int HATCH_PERIOD = 8;

  private static final int HATCH_WIDTH = 2;

  private final Grid grid;
  private final MapTile tile;
  private final BoundingBox box;
  private final List<Square> squares = new ArrayList<>();

  /** A row or a column as a linear function of the pixels from a square's centre. */
  private record Axis(double centre, double perRight, double perDown) {
    /** From its values at the centre, and at the corners in reading order. */
    static Axis of(double centre, double[] corners, int side) {
      return new Axis(
          centre,
          (corners[1] - corners[0] + corners[3] - corners[2]) / (2 * side),
          (corners[2] - corners[0] + corners[3] - corners[1]) / (2 * side));
    }

    double at(double right, double down) {
      return centre + right * perRight + down * perDown;
    }

    /** How many cells one pixel spans. */
    double span() {
      return Math.abs(perRight) + Math.abs(perDown);
    }

    boolean fits(double[] corners, int side) {
      for (int k = 0; k < corners.length; k++) {
        double linear = at((k % 2 - 0.5) * side, (k < 2 ? -0.5 : 0.5) * side);
        if (!(Math.abs(linear - corners[k]) <= TOLERANCE_PIXELS * span())) {
          return false;
        }
      }
      return true;
    }
  }

  private record Square(int left, int top, int side, Axis row, Axis column) {}

  TileSampler(Grid grid, MapTile tile) {
    this.grid = grid;
    this.tile = tile;
    box = BoundingBox.of(grid);
    divide(0, 0, tile.pixels());
  }

  /**
   * The tile's picture, with no data beyond the grid. A pixel has the value of the cell under its
   * centre. If it spans several cells it has their highest, so that no storm is lost when the map
   * is zoomed out.
   *
   * @param lowestShown the value from which echo beside a cell with no data is drawn in its place
   * @param smooth whether to interpolate between cells that are two pixels wide or more
   */
  Field draw(CellValues cells, float lowestShown, boolean smooth) {
    Field picture = Field.filled(tile.pixels(), tile.pixels(), Float.NaN);
    for (Square square : squares) {
      double rows = square.row.span();
      double columns = square.column.span();
      double span = Math.max(rows, columns);
      double middle = (square.side - 1) / 2.0;
      for (int y = 0; y < square.side; y++) {
        int first = (square.top + y) * tile.pixels() + square.left;
        for (int x = 0; x < square.side; x++) {
          double row = square.row.at(x - middle, y - middle);
          double column = square.column.at(x - middle, y - middle);
          float value = nearest(cells, row, column);
          if (span > 1) {
            float highest = highest(cells, row, column, rows / 2, columns / 2);
            value = Float.isNaN(value) && highest < lowestShown ? value : highest;
          } else if (smooth && span <= 0.5 && !Float.isNaN(value)) {
            value = bilinear(cells, row, column, value);
          }
          picture.values()[first + x] = value;
        }
      }
    }
    return picture;
  }

  /** Draws diagonal lines of no data over the cells whose mask is above 0. */
  void hatch(Field picture, CellValues mask) {
    for (Square square : squares) {
      double middle = (square.side - 1) / 2.0;
      for (int y = 0; y < square.side; y++) {
        for (int x = 0; x < square.side; x++) {
          if ((square.left + x + square.top + y) % HATCH_PERIOD < HATCH_WIDTH
              && nearest(
                      mask,
                      square.row.at(x - middle, y - middle),
                      square.column.at(x - middle, y - middle))
                  > 0) {
            picture.values()[(square.top + y) * tile.pixels() + square.left + x] = Float.NaN;
          }
        }
      }
    }
  }

  private void divide(int left, int top, int side) {
    LonLat northWest = tile.place(left, top);
    LonLat southEast = tile.place(left + side, top + side);
    if (!meetsGrid(northWest, southEast)) {
      return;
    }
    if (side > LARGEST_SQUARE || !addIfLinear(left, top, side)) {
      int half = side / 2;
      for (int k = 0; k < 4; k++) {
        divide(left + k % 2 * half, top + k / 2 * half, half);
      }
    }
  }

  /** Returns false if the square must be divided further. A single pixel never must. */
  private boolean addIfLinear(int left, int top, int side) {
    Grid.Cell centre = grid.locate(tile.place(left + side / 2.0, top + side / 2.0));
    double[] rows = new double[4];
    double[] columns = new double[4];
    for (int k = 0; k < 4; k++) {
      Grid.Cell corner = grid.locate(tile.place(left + k % 2 * side, top + (k < 2 ? 0 : side)));
      rows[k] = corner.row();
      columns[k] = corner.column();
    }
    Axis row = Axis.of(centre.row(), rows, side);
    Axis column = Axis.of(centre.column(), columns, side);
    if (row.fits(rows, side) && column.fits(columns, side)) {
      squares.add(new Square(left, top, side, row, column));
      return true;
    }
    if (side == 1) {
      // The projection has a seam or an edge in this pixel.
      squares.add(
          new Square(left, top, 1, new Axis(centre.row(), 0, 0), new Axis(centre.column(), 0, 0)));
    }
    return side == 1;
  }

  /** The grid's box comes from points along its edge, so it gets a margin. */
  private boolean meetsGrid(LonLat northWest, LonLat southEast) {
    double margin = 0.01 * Math.max(box.east() - box.west(), box.north() - box.south());
    double apart =
        Math.IEEEremainder((northWest.lon() + southEast.lon() - box.west() - box.east()) / 2, 360);
    double widths = southEast.lon() - northWest.lon() + box.east() - box.west();
    return Math.abs(apart) <= widths / 2 + margin
        && southEast.lat() <= box.north() + margin
        && northWest.lat() >= box.south() - margin;
  }

  private float nearest(CellValues cells, double row, double column) {
    return row >= -0.5 && column >= -0.5 && row < grid.rows() - 0.5 && column < grid.columns() - 0.5
        ? cells.at((int) (row + 0.5), (int) (column + 0.5))
        : Float.NaN;
  }

  /** Of the cells whose centres are within some rows and columns, or else of the nearest. */
  private float highest(CellValues cells, double row, double column, double rows, double columns) {
    int top = (int) Math.max(0, Math.ceil(row - Math.max(rows, 0.5)));
    int bottom = (int) Math.min(grid.rows() - 1, Math.floor(row + Math.max(rows, 0.5)));
    int left = (int) Math.max(0, Math.ceil(column - Math.max(columns, 0.5)));
    int right = (int) Math.min(grid.columns() - 1, Math.floor(column + Math.max(columns, 0.5)));
    float highest = 0;
    for (int r = top; r <= bottom; r++) {
      for (int c = left; c <= right; c++) {
        float value = cells.at(r, c);
        if (value > highest) {
          highest = value;
        }
      }
    }
    return highest;
  }

  /** A neighbour with no data, or beyond the grid, counts as the nearest cell's value. */
  private float bilinear(CellValues cells, double row, double column, float nearest) {
    double top = Math.floor(row);
    double left = Math.floor(column);
    double change = 0;
    for (int k = 0; k < 4; k++) {
      int down = k / 2;
      int across = k % 2;
      float value = nearest(cells, top + down, left + across);
      if (value != nearest && !Float.isNaN(value)) {
        double weight = (1 - Math.abs(top + down - row)) * (1 - Math.abs(left + across - column));
        change += weight * (value - nearest);
      }
    }
    return (float) (nearest + change);
  }
}
