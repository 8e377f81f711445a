package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Generator;

/** For each block of the latest frame, the share of its cells that reach each level of dBZ. */
final class Areas {
  private static final int LEVELS = Generator.LEVELS.size();

  private float strongest;
  private final int rows;
  private final int columns;
  private final byte[] reaching;
  private final byte[] covered;

  Areas(Field dbz) {
    rows = (dbz.rows() + Trajectories.BLOCK - 1) / Trajectories.BLOCK;
    columns = (dbz.columns() + Trajectories.BLOCK - 1) / Trajectories.BLOCK;
    covered = new byte[rows * columns];
    reaching = new byte[covered.length * LEVELS];
    for (int r = 0; r < dbz.rows(); r++) {
      for (int c = 0; c < dbz.columns(); c++) {
        int block = r / Trajectories.BLOCK * columns + c / Trajectories.BLOCK;
        if (!Float.isNaN(dbz.at(r, c))) {
          covered[block]++;
          strongest = Math.max(strongest, dbz.at(r, c));
        }
        for (int level = 0;
            level < LEVELS && dbz.at(r, c) >= Generator.LEVELS.get(level);
            level++) {
          reaching[block * LEVELS + level]++;
        }
      }
    }
  }

  /** The strongest echo, in dBZ. */
  float strongest() {
    return strongest;
  }

  /** The block at a position in cells, or -1 if the radar does not cover it. */
  int find(float row, float column) {
    int r = Math.round(Scene.block(row));
    int c = Math.round(Scene.block(column));
    return r < 0 || c < 0 || r >= rows || c >= columns || covered[r * columns + c] == 0
        ? -1
        : r * columns + c;
  }

  float share(int block, int level) {
    return (float) reaching[block * LEVELS + level] / covered[block];
  }
}
