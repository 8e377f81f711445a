package io.echocast.grid;

import java.util.List;

/**
 * A method's own chances of reaching some reflectivities, as means over square blocks of cells.
 * Blocks start at the grid's north-west corner, and the last one stands for any cells beyond it.
 *
 * @param block the side of a block, in cells
 * @param levels two or more, in dBZ and in rising order
 * @param chances for each level, a field from 0 to 1 with one value a block
 */
public record BlockChances(int block, List<Float> levels, List<Field> chances) {
  /** Keeps the log-odds of a chance of 0 or 1 finite. */
  private static final double FLOOR = 1e-4;

  /** The log-odds of reaching any reflectivity: linear between the levels, and above the last. */
  public Field logOdds(double dbz) {
    int upper = 1;
    while (upper < levels.size() - 1 && levels.get(upper) < dbz) {
      upper++;
    }
    double lowerDbz = levels.get(upper - 1);
    double share = Math.max(0, (dbz - lowerDbz) / (levels.get(upper) - lowerDbz));
    Field below = chances.get(upper - 1);
    float[] above = chances.get(upper).values();
    float[] values = new float[above.length];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float) ((1 - share) * logOddsOf(below.values()[i]) + share * logOddsOf(above[i]));
    }
    return new Field(below.rows(), below.columns(), values);
  }

  private static double logOddsOf(float chance) {
    return Math.log((chance + FLOOR) / (1 - chance + FLOOR));
  }
}
