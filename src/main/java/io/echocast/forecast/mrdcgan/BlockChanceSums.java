package io.echocast.forecast.mrdcgan;

import static io.echocast.forecast.mrdcgan.AreaMatching.SAMPLING;

import io.echocast.grid.BlockChances;
import io.echocast.grid.Field;
import io.echocast.nets.mrdcgan.Generator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds up the chances of the cells that {@link AreaMatching} samples, two by two to a block. */
final class BlockChanceSums {
  private final int sampledRows;
  private final int sampledColumns;
  private final int rows;
  private final int columns;
  private final float[][] sums;

  BlockChanceSums(int sampledRows, int sampledColumns) {
    this.sampledRows = sampledRows;
    this.sampledColumns = sampledColumns;
    rows = (sampledRows + 1) / 2;
    columns = (sampledColumns + 1) / 2;
    sums = new float[Generator.LEVELS.size()][rows * columns];
  }

  /** Adds the chance of a level at a cell of the radar's grid. */
  void add(int level, int row, int column, float chance) {
    sums[level][row / (2 * SAMPLING) * columns + column / (2 * SAMPLING)] += chance;
  }

  /** The mean in each block; null if the grid is too small for any. */
  @Nullable BlockChances means() {
    if (rows * columns == 0) {
      return null;
    }
    List<Field> means = new ArrayList<>();
    for (float[] level : sums) {
      float[] mean = new float[level.length];
      for (int r = 0, i = 0; r < rows; r++) {
        for (int c = 0; c < columns; c++, i++) {
          mean[i] =
              level[i] / (Math.min(2, sampledRows - 2 * r) * Math.min(2, sampledColumns - 2 * c));
        }
      }
      means.add(new Field(rows, columns, mean));
    }
    return new BlockChances(2 * SAMPLING, Generator.LEVELS, means);
  }
}
