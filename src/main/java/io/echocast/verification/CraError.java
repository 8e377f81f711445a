package io.echocast.verification;

import io.echocast.grid.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The squared error of contiguous rain areas (Ebert and McBride, 2000), split as in equations 16 to
 * 20 of Zhang et al. (2022). The errors are sums in dBZ squared, so that areas can be pooled.
 *
 * <p>An area is forecast or observed echo at a threshold, with all that touches it on a raster of 5
 * km, so that a near miss is one area and not two. Areas of under 20 cells are left out.
 *
 * @param displacement what shifting the forecast takes away
 * @param volume what is then due to the difference of the means
 * @param pattern the rest
 * @param cells the cells compared
 */
record CraError(double displacement, double volume, double pattern, long cells) {
  static final CraError NONE = new CraError(0, 0, 0, 0);

  private static final double JOINING_KM = 5;
  private static final double MOST_SHIFT_KM = 50;
  private static final int LEAST_CELLS = 20;

  /** The sums over all areas. Only observed cells count, and the forecast must have no NaN. */
  static CraError of(Field forecast, Field observed, float dbz, double cellKm) {
    int[] wet =
        IntStream.range(0, observed.values().length)
            .filter(i -> !Float.isNaN(observed.values()[i]))
            .filter(i -> forecast.values()[i] >= dbz || observed.values()[i] >= dbz)
            .toArray();
    int reach = (int) Math.ceil(MOST_SHIFT_KM / cellKm);
    return areas(wet, observed, (int) Math.max(1, Math.round(JOINING_KM / cellKm))).stream()
        .filter(area -> area.length >= LEAST_CELLS)
        .map(area -> new RainArea(forecast, observed, dbz, area).errors(reach))
        .reduce(NONE, CraError::plus);
  }

  CraError plus(CraError other) {
    return new CraError(
        displacement + other.displacement,
        volume + other.volume,
        pattern + other.pattern,
        cells + other.cells);
  }

  double total() {
    return displacement + volume + pattern;
  }

  /** Groups cells by the blocks that they lie in, joining blocks that touch. */
  private static List<int[]> areas(int[] wet, Field field, int block) {
    int columns = field.columns();
    // A border of empty blocks avoids bounds checks at the edge.
    int width = columns / block + 3;
    int[] labels = new int[(field.rows() / block + 3) * width];
    int[] blocks =
        Arrays.stream(wet)
            .map(i -> (i / columns / block + 1) * width + i % columns / block + 1)
            .toArray();
    Arrays.stream(blocks).forEach(b -> labels[b] = -1);
    List<IntStream.Builder> areas = new ArrayList<>();
    int[] stack = new int[labels.length];
    for (int k = 0; k < wet.length; k++) {
      if (labels[blocks[k]] < 0) {
        areas.add(IntStream.builder());
        labels[blocks[k]] = areas.size();
        stack[0] = blocks[k];
        for (int size = 1; size > 0; ) {
          int at = stack[--size];
          for (int n = 0; n < 9; n++) {
            int next = at + (n / 3 - 1) * width + n % 3 - 1;
            if (labels[next] < 0) {
              labels[next] = areas.size();
              stack[size++] = next;
            }
          }
        }
      }
      areas.get(labels[blocks[k]] - 1).add(wet[k]);
    }
    return areas.stream().map(area -> area.build().toArray()).toList();
  }
}
