package io.echocast.grid;

import io.echocast.grid.Projection.LonLat;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A rectangle of a grid's cells, from its north-west cell at {@code row}, {@code column}. */
public record GridWindow(int row, int column, int rows, int columns) {
  private static final int PROBES = 16;

  public static GridWindow all(Grid grid) {
    return new GridWindow(0, 0, grid.rows(), grid.columns());
  }

  /** The cells of {@code grid} under another grid; empty if the two do not meet. */
  public static Optional<GridWindow> under(Grid grid, Grid other) {
    return around(
        grid,
        probes(other).stream().map(cell -> other.lonLat(cell.row(), cell.column())).toList(),
        place -> all(other).holds(other.locate(place)));
  }

  /**
   * The cells of {@code grid} under a region. The region is given both as sample places and as a
   * test, so that it may be much smaller or much larger than the grid.
   */
  public static Optional<GridWindow> around(
      Grid grid, List<LonLat> places, Predicate<LonLat> inside) {
    List<Grid.Cell> cells = new ArrayList<>(places.stream().map(grid::locate).toList());
    cells.removeIf(cell -> !Double.isFinite(cell.row() + cell.column()));
    List<Grid.Cell> own =
        probes(grid).stream().filter(c -> inside.test(grid.lonLat(c.row(), c.column()))).toList();
    if (own.isEmpty() && grid.projection().isGeographic()) {
      // A region on the far side of the globe falls half to the east and half to the west.
      double turn = 360 / grid.dx();
      DoubleSummaryStatistics span =
          cells.stream().mapToDouble(Grid.Cell::column).summaryStatistics();
      if (span.getMax() - span.getMin() > turn / 2 && cells.stream().noneMatch(all(grid)::holds)) {
        return Optional.empty();
      }
    }
    cells.addAll(own);
    DoubleSummaryStatistics down = cells.stream().mapToDouble(Grid.Cell::row).summaryStatistics();
    DoubleSummaryStatistics across =
        cells.stream().mapToDouble(Grid.Cell::column).summaryStatistics();
    double top = Math.max(0, Math.rint(down.getMin()));
    double left = Math.max(0, Math.rint(across.getMin()));
    double bottom = Math.min(grid.rows() - 1, Math.rint(down.getMax()));
    double right = Math.min(grid.columns() - 1, Math.rint(across.getMax()));
    return top > bottom || left > right
        ? Optional.empty()
        : Optional.of(
            new GridWindow(
                (int) top, (int) left, (int) (bottom - top) + 1, (int) (right - left) + 1));
  }

  /** Positions spread evenly over a grid, its corner cells included. */
  public static List<Grid.Cell> probes(Grid grid) {
    List<Grid.Cell> cells = new ArrayList<>();
    for (int i = 0; i <= PROBES; i++) {
      for (int j = 0; j <= PROBES; j++) {
        cells.add(
            new Grid.Cell((grid.rows() - 1.0) * i / PROBES, (grid.columns() - 1.0) * j / PROBES));
      }
    }
    return cells;
  }

  /** Whether a position falls in one of these cells. */
  public boolean holds(Grid.Cell cell) {
    return cell.row() >= row - 0.5
        && cell.row() < row + rows - 0.5
        && cell.column() >= column - 0.5
        && cell.column() < column + columns - 0.5;
  }

  /** This with a margin on every side, as far as the grid reaches. */
  public GridWindow grown(int moreRows, int moreColumns, Grid grid) {
    int top = Math.max(0, row - moreRows);
    int left = Math.max(0, column - moreColumns);
    return new GridWindow(
        top,
        left,
        (int) Math.min(grid.rows(), (long) row + rows + moreRows) - top,
        (int) Math.min(grid.columns(), (long) column + columns + moreColumns) - left);
  }

  public int cells() {
    return Math.multiplyExact(rows, columns);
  }

  /** The cells that both windows hold; empty if there are none. */
  public Optional<GridWindow> intersection(GridWindow other) {
    int top = Math.max(row, other.row);
    int left = Math.max(column, other.column);
    int height = Math.min(row + rows, other.row + other.rows) - top;
    int width = Math.min(column + columns, other.column + other.columns) - left;
    return height > 0 && width > 0
        ? Optional.of(new GridWindow(top, left, height, width))
        : Optional.empty();
  }

  /** The smallest window that holds both. */
  public GridWindow union(GridWindow other) {
    int top = Math.min(row, other.row);
    int left = Math.min(column, other.column);
    return new GridWindow(
        top,
        left,
        Math.max(row + rows, other.row + other.rows) - top,
        Math.max(column + columns, other.column + other.columns) - left);
  }

  /**
   * This window cut into parts of a size, from its north-west cell. The last ones may be smaller.
   */
  public List<GridWindow> split(int height, int width) {
    List<GridWindow> parts = new ArrayList<>();
    for (int r = 0; r < rows; r += height) {
      for (int c = 0; c < columns; c += width) {
        parts.add(
            new GridWindow(
                row + r, column + c, Math.min(height, rows - r), Math.min(width, columns - c)));
      }
    }
    return parts;
  }

  /**
   * The index in a field of this window's size of a cell that is given by its place on the grid.
   */
  public int index(int gridRow, int gridColumn) {
    return (gridRow - row) * columns + gridColumn - column;
  }

  /**
   * Copies the cells that both windows hold, from a field on {@code source} to one on this window.
   */
  public void copy(GridWindow source, Field from, Field to) {
    intersection(source)
        .ifPresent(
            both -> {
              for (int r = both.row; r < both.row + both.rows; r++) {
                System.arraycopy(
                    from.values(),
                    source.index(r, both.column),
                    to.values(),
                    index(r, both.column),
                    both.columns);
              }
            });
  }

  public Grid cut(Grid grid) {
    return new Grid(
        grid.projection(), grid.x(column), grid.y(row), grid.dx(), grid.dy(), rows, columns);
  }

  /** These cells of a lead. If the window covers the whole lead, it is not copied. */
  public Lead cut(Lead lead) {
    Field values = lead.values();
    return rows == values.rows() && columns == values.columns()
        ? lead
        : new Lead(lead.ahead(), cut(values), cut(lead.inflow(), values.columns()));
  }

  /** A copy of these cells of a mask whose rows are {@code width} long. */
  public BitSet cut(BitSet mask, int width) {
    BitSet part = new BitSet(cells());
    for (int i = 0; i < cells(); i++) {
      if (mask.get((row + i / columns) * width + column + i % columns)) {
        part.set(i);
      }
    }
    return part;
  }

  /** A copy of these cells. */
  public Field cut(Field field) {
    float[] values = new float[cells()];
    for (int r = 0; r < rows; r++) {
      System.arraycopy(
          field.values(), (row + r) * field.columns() + column, values, r * columns, columns);
    }
    return new Field(rows, columns, values);
  }
}
