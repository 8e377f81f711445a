package io.echocast.motion;

import io.echocast.grid.Field;

/**
 * Where the air over a patch came from: semi-Lagrangian back trajectories (Germann and Zawadzki,
 * 2002). One is traced for each block of 4 x 4 cells, and the cells between are interpolated. A
 * field is sampled once, at the departure points, so it does not blur from step to step.
 */
public final class Trajectories {
  /** The side of the block that one trajectory stands for, in patch cells. */
  public static final int BLOCK = 4;

  private final Patch patch;
  private final MotionField motion;
  private final Field rowShift;
  private final Field columnShift;

  private Trajectories(Patch patch, MotionField motion, Field rowShift, Field columnShift) {
    this.patch = patch;
    this.motion = motion;
    this.rowShift = rowShift;
    this.columnShift = columnShift;
  }

  /** Trajectories of no length: each cell departs from itself. */
  public static Trajectories start(Patch patch, MotionField motion) {
    Field none = Field.filled(ceilDiv(patch.rows(), BLOCK), ceilDiv(patch.columns(), BLOCK), 0);
    return new Trajectories(patch, motion, none, none);
  }

  /** Straight trajectories: each block's air has had the block's velocity for so many steps. */
  public static Trajectories straight(Patch patch, MotionField motion, float steps) {
    Trajectories still = start(patch, motion);
    float[] rows = new float[still.blocks()];
    float[] columns = new float[still.blocks()];
    for (int i = 0; i < rows.length; i++) {
      float row = still.departureRow(i);
      float column = still.departureColumn(i);
      rows[i] = -steps * motion.downAt(row, column);
      columns[i] = -steps * motion.rightAt(row, column);
    }
    int height = still.rowShift.rows();
    int width = still.rowShift.columns();
    return new Trajectories(
        patch, motion, new Field(height, width, rows), new Field(height, width, columns));
  }

  /** The blocks of the patch. */
  public int blocks() {
    return rowShift.values().length;
  }

  /** These trajectories traced further back, by the midpoint rule. Negative steps go forward. */
  public Trajectories back(float steps) {
    float[] rows = rowShift.values().clone();
    float[] columns = columnShift.values().clone();
    int parts = (int) Math.ceil(Math.abs(steps));
    float part = steps / Math.max(parts, 1);
    for (int i = 0; i < rows.length; i++) {
      float startRow = departureRow(i) - rows[i];
      float startColumn = departureColumn(i) - columns[i];
      for (int k = 0; k < parts; k++) {
        float row = startRow + rows[i];
        float column = startColumn + columns[i];
        float midRow = row - part / 2 * motion.downAt(row, column);
        float midColumn = column - part / 2 * motion.rightAt(row, column);
        rows[i] -= part * motion.downAt(midRow, midColumn);
        columns[i] -= part * motion.rightAt(midRow, midColumn);
      }
    }
    int height = rowShift.rows();
    int width = rowShift.columns();
    return new Trajectories(
        patch, motion, new Field(height, width, rows), new Field(height, width, columns));
  }

  /** The grid row that a block's air departs from. Blocks are counted row by row. */
  public float departureRow(int block) {
    int row = block / rowShift.columns();
    return patch.gridRow(centre(row, BLOCK), centre(block % rowShift.columns(), BLOCK))
        + rowShift.values()[block];
  }

  /** The grid column that a block's air departs from. */
  public float departureColumn(int block) {
    int row = block / rowShift.columns();
    return patch.gridColumn(centre(row, BLOCK), centre(block % rowShift.columns(), BLOCK))
        + columnShift.values()[block];
  }

  /** A field of the grid at the departure points, one value a patch cell. */
  public Field carry(Field field) {
    return carry(field, 1);
  }

  /**
   * A coarse field at the departure points; no data where the air comes from off its coverage.
   *
   * @param scale the side of a cell of the field, in grid cells, and of the result, in patch cells
   */
  public Field carry(Field field, int scale) {
    int rows = ceilDiv(patch.rows(), scale);
    int columns = ceilDiv(patch.columns(), scale);
    int width = rowShift.columns();
    int[] before = new int[columns];
    float[] between = new float[columns];
    for (int c = 0; c < columns; c++) {
      float node = node(c, scale, width);
      before[c] = (int) node;
      between[c] = node - before[c];
    }
    float[] out = new float[rows * columns];
    float[] rowLine = new float[width + 1];
    float[] columnLine = new float[width + 1];
    float shrink = 1f / scale;
    for (int r = 0; r < rows; r++) {
      line(rowShift, node(r, scale, rowShift.rows()), shrink, rowLine);
      line(columnShift, node(r, scale, rowShift.rows()), shrink, columnLine);
      float firstRow = (patch.gridRow(centre(r, scale), centre(0, scale)) + 0.5f) * shrink - 0.5f;
      float firstColumn =
          (patch.gridColumn(centre(r, scale), centre(0, scale)) + 0.5f) * shrink - 0.5f;
      float rowStep = patch.right().rows();
      float columnStep = patch.right().columns();
      for (int c = 0; c < columns; c++) {
        int n = before[c];
        float row =
            firstRow + c * rowStep + rowLine[n] + between[c] * (rowLine[n + 1] - rowLine[n]);
        float column =
            firstColumn
                + c * columnStep
                + columnLine[n]
                + between[c] * (columnLine[n + 1] - columnLine[n]);
        out[r * columns + c] = field.sample(row, column);
      }
    }
    return new Field(rows, columns, out);
  }

  /** One line of shifts, between two rows of nodes. */
  private static void line(Field shift, float node, float factor, float[] line) {
    int upper = (int) node;
    int lower = Math.min(upper + 1, shift.rows() - 1);
    for (int n = 0; n < shift.columns(); n++) {
      line[n] =
          factor
              * (shift.at(upper, n) + (node - upper) * (shift.at(lower, n) - shift.at(upper, n)));
    }
  }

  private static float node(int cell, int scale, int nodes) {
    return Math.max(0, Math.min(nodes - 1, (cell + 0.5f) * scale / BLOCK - 0.5f));
  }

  private static float centre(int cell, int scale) {
    return (cell + 0.5f) * scale - 0.5f;
  }

  private static int ceilDiv(int size, int block) {
    return (size + block - 1) / block;
  }
}
