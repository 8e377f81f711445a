package io.echocast.verification;

import io.echocast.grid.Field;

/**
 * The fractions skill score (Roberts and Lean, 2008) of one forecast at one threshold. A square is
 * centred on each observed cell; unobserved cells and those off the grid hold no event.
 */
final class FractionsSkillScore {
  private final Field observed;
  private final int[] predicted;
  private final int[] seen;

  FractionsSkillScore(Field forecast, Field observed, float dbz) {
    this.observed = observed;
    predicted = summedArea(forecast, observed, dbz);
    seen = summedArea(observed, observed, dbz);
  }

  /** The score for squares that reach {@code radius} cells from their centre. */
  Ratio skill(int radius) {
    int stride = observed.columns() + 1;
    double agreement = 0;
    double most = 0;
    for (int row = 0; row < observed.rows(); row++) {
      int top = Math.max(0, row - radius) * stride;
      int bottom = Math.min(observed.rows(), row + radius + 1) * stride;
      for (int column = 0; column < observed.columns(); column++) {
        if (!Float.isNaN(observed.at(row, column))) {
          int left = Math.max(0, column - radius);
          int right = Math.min(observed.columns(), column + radius + 1);
          double f =
              predicted[bottom + right]
                  - predicted[bottom + left]
                  - predicted[top + right]
                  + predicted[top + left];
          double o =
              seen[bottom + right] - seen[bottom + left] - seen[top + right] + seen[top + left];
          // This equals 1 - (f - o)^2 / (f^2 + o^2), with numerator and denominator summed
          // separately.
          agreement += 2 * f * o;
          most += f * f + o * o;
        }
      }
    }
    return new Ratio(agreement, most);
  }

  private static int[] summedArea(Field field, Field observed, float dbz) {
    int stride = field.columns() + 1;
    int[] table = new int[(field.rows() + 1) * stride];
    for (int row = 0; row < field.rows(); row++) {
      int inRow = 0;
      for (int column = 0; column < field.columns(); column++) {
        if (field.at(row, column) >= dbz && !Float.isNaN(observed.at(row, column))) {
          inRow++;
        }
        table[(row + 1) * stride + column + 1] = table[row * stride + column + 1] + inRow;
      }
    }
    return table;
  }
}
