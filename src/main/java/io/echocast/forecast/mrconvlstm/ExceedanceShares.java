package io.echocast.forecast.mrconvlstm;

import io.echocast.grid.Field;
import io.echocast.motion.Trajectories;
import io.echocast.nets.mrconvlstm.Generator;

/** For each block of the latest frame, the share of its cells that reach each level of dBZ. */
final class ExceedanceShares {
  private static final int LEVELS = Generator.LEVELS.size();
  private static final float[] DBZ = ProbabilityMatching.levels();

  private float strongest;
  private final int rows;
  private final int columns;
  private final byte[] reaching;
  private final byte[] covered;

  ExceedanceShares(Field dbz) {
    rows = (dbz.rows() + Trajectories.BLOCK - 1) / Trajectories.BLOCK;
    columns = (dbz.columns() + Trajectories.BLOCK - 1) / Trajectories.BLOCK;
    covered = new byte[rows * columns];
    reaching = new byte[covered.length * LEVELS];
    for (int r = 0; r < dbz.rows(); r++) {
      for (int c = 0; c < dbz.columns(); c++) {
        int block = r / Trajectories.BLOCK * columns + c / Trajectories.BLOCK;
        float value = dbz.at(r, c);
        if (!Float.isNaN(value)) {
          covered[block]++;
          strongest = value > strongest ? value : strongest;
        }
        for (int level = 0; level < LEVELS && value >= DBZ[level]; level++) {
          reaching[block * LEVELS + level]++;
        }
      }
    }
  }

  /** The strongest echo, in dBZ. */
  float strongest() {
    return strongest;
  }

  /** How many of a block's cells the radar covers. */
  int covered(int blockRow, int blockColumn) {
    return covered[blockRow * columns + blockColumn];
  }

  /**
   * For each level, adds to {@code sums} the share that reaches it in the block at this position,
   * times {@code cells}. If the radar does not cover that block, it adds nothing and returns false.
   */
  boolean add(float row, float column, float cells, float[] sums) {
    if (!(row >= -0.5f && column >= -0.5f)) {
      return false;
    }
    int r = (int) (row + 0.5f) / Trajectories.BLOCK;
    int c = (int) (column + 0.5f) / Trajectories.BLOCK;
    int block = r * columns + c;
    if (r >= rows || c >= columns || covered[block] == 0) {
      return false;
    }
    float each = cells / covered[block];
    for (int level = 0; level < LEVELS && reaching[block * LEVELS + level] > 0; level++) {
      sums[level] += each * reaching[block * LEVELS + level];
    }
    return true;
  }
}
