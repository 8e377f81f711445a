package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A storm cell in one frame: a region at or above a threshold whose grid cells touch by a side.
 *
 * @param cells its grid cells, by index, in rising order
 * @param row the row of its centroid
 * @param column the column of its centroid
 * @param cutOff whether it touches the edge of the coverage, so that part of it may be unseen
 */
public record StormCell(int[] cells, double row, double column, float peakDbz, boolean cutOff) {
  /** The threshold of Zhang et al. (2022). */
  public static final float THRESHOLD_DBZ = 30;

  /** Regions smaller than this, or than four grid cells, are too short-lived to track. */
  public static final double LEAST_AREA_KM2 = 10;

  /** The storm cells of a frame, from north to south. */
  public static List<StormCell> find(Field dbz, Grid grid) {
    double least = Math.max(4, LEAST_AREA_KM2 * 1e6 / Math.pow(grid.resolution(), 2));
    List<StormCell> found = new ArrayList<>();
    BitSet seen = new BitSet();
    int[] queue = new int[dbz.values().length];
    for (int seed = 0; seed < queue.length; seed++) {
      if (dbz.values()[seed] >= THRESHOLD_DBZ && !seen.get(seed)) {
        StormCell cell = grow(dbz, seed, seen, queue);
        if (cell.size() >= least) {
          found.add(cell);
        }
      }
    }
    return found;
  }

  /** Its area in grid cells. */
  public int size() {
    return cells.length;
  }

  private static StormCell grow(Field dbz, int seed, BitSet seen, int[] queue) {
    int end = 0;
    queue[end++] = seed;
    seen.set(seed);
    double rows = 0;
    double columns = 0;
    float peak = 0;
    boolean cutOff = false;
    for (int next = 0; next < end; next++) {
      int row = queue[next] / dbz.columns();
      int column = queue[next] % dbz.columns();
      rows += row;
      columns += column;
      peak = Math.max(peak, dbz.at(row, column));
      for (int side = 0; side < 4; side++) {
        int r = row + (side < 2 ? 2 * side - 1 : 0);
        int c = column + (side < 2 ? 0 : 2 * side - 5);
        if (r < 0 || c < 0 || r >= dbz.rows() || c >= dbz.columns() || Float.isNaN(dbz.at(r, c))) {
          cutOff = true;
        } else if (dbz.at(r, c) >= THRESHOLD_DBZ && !seen.get(r * dbz.columns() + c)) {
          seen.set(r * dbz.columns() + c);
          queue[end++] = r * dbz.columns() + c;
        }
      }
    }
    int[] cells = Arrays.copyOf(queue, end);
    Arrays.sort(cells);
    return new StormCell(cells, rows / end, columns / end, peak, cutOff);
  }
}
