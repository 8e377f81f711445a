package io.echocast.grid.input;

import io.echocast.grid.Field;
import io.echocast.grid.InputException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/**
 * The noise filters of Zhang, Lai and Chen (2022, Atmosphere 13, 815, section 2.1.1), on windows of
 * 5 x 5 cells. Cells with no data are never changed, and never count as dry.
 */
public enum QualityControl {
  /** Clears echo where under half of the window's covered cells have echo. */
  SPECKLE,
  /** Gives a dry cell the mean of the window's echo, where more than 12 of its cells have echo. */
  HOLES;

  private static final int REACH = 2;
  private static final float LEAST_SHARE = 0.5f;
  private static final int HOLE_NEIGHBOURS = 12;

  /** Parses the {@code qc} parameter. Its {@code clutter} is for volumes, and is no filter here. */
  public static Set<QualityControl> parse(String names) {
    Set<QualityControl> filters = EnumSet.noneOf(QualityControl.class);
    for (String name : Arrays.stream(names.split(",", -1)).map(String::strip).toList()) {
      switch (name.toLowerCase(Locale.ROOT)) {
        case "speckle" -> filters.add(SPECKLE);
        case "holes" -> filters.add(HOLES);
        case "true" -> filters.addAll(EnumSet.allOf(QualityControl.class));
        case "clutter", "none", "false", "" -> {}
        default ->
            throw new InputException(
                "qc '"
                    + name
                    + "' is not known. Give any of clutter, speckle and holes, joined by commas, or none.");
      }
    }
    return filters;
  }

  public Field apply(Field dbz) {
    float[] filtered = dbz.values().clone();
    for (int i = 0; i < filtered.length; i++) {
      if (this == SPECKLE ? filtered[i] > 0 : filtered[i] == 0) {
        filtered[i] = filter(dbz, i / dbz.columns(), i % dbz.columns());
      }
    }
    return new Field(dbz.rows(), dbz.columns(), filtered);
  }

  private float filter(Field dbz, int row, int column) {
    int covered = 0;
    int wet = 0;
    float sum = 0;
    for (int r = Math.max(row - REACH, 0); r <= Math.min(row + REACH, dbz.rows() - 1); r++) {
      int last = Math.min(column + REACH, dbz.columns() - 1);
      for (int c = Math.max(column - REACH, 0); c <= last; c++) {
        float value = dbz.at(r, c);
        covered += Float.isNaN(value) ? 0 : 1;
        if (value > 0) {
          wet++;
          sum += value;
        }
      }
    }
    if (this == SPECKLE) {
      return wet < LEAST_SHARE * covered ? 0 : dbz.at(row, column);
    }
    return wet > HOLE_NEIGHBOURS ? sum / wet : 0;
  }
}
