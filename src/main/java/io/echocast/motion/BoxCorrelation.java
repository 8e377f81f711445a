package io.echocast.motion;

import io.echocast.grid.Field;
import java.util.List;

/**
 * Pearson's correlation of a box of the latest frames with a shifted box of earlier ones. Cells
 * with no data are left out, so the edge of the coverage is not mistaken for echo that stands
 * still.
 *
 * @param lag the steps between the frames of a pair
 * @param pairs the most pairs to pool
 * @param side the side of a box, in cells
 */
record BoxCorrelation(List<Field> frames, int lag, int pairs, int side) {
  private static final float ECHO_DBZ = 10;
  private static final double LEAST_ECHO_SHARE = 0.05;
  private static final int MOST_CLIMBS = 4;

  /** The shift that the echo has made in {@code lag} steps, in cells. */
  record Peak(float down, float right, double correlation) {}

  /** Whether a box of the latest frame has enough echo to follow. */
  boolean holdsEcho(int top, int left) {
    Field latest = frames.get(frames.size() - 1);
    int echo = 0;
    for (int r = Math.max(0, top); r < Math.min(latest.rows(), top + side); r++) {
      for (int c = Math.max(0, left); c < Math.min(latest.columns(), left + side); c++) {
        echo += latest.at(r, c) >= ECHO_DBZ ? 1 : 0;
      }
    }
    return echo >= LEAST_ECHO_SHARE * side * side;
  }

  /**
   * The shift within {@code reach} with the highest correlation. Of equal ones, the shortest wins.
   */
  Peak best(int top, int left, int reach) {
    int bestDown = 0;
    int bestRight = 0;
    double best = -2;
    for (int down = -reach; down <= reach; down++) {
      for (int right = -reach; right <= reach; right++) {
        double length = Math.hypot(down, right);
        double score = length > reach + 0.5 ? -2 : at(top, left, down, right) - 1e-5 * length;
        if (score > best) {
          best = score;
          bestDown = down;
          bestRight = right;
        }
      }
    }
    return climb(top, left, bestDown, bestRight);
  }

  /**
   * The local maximum next to a shift, refined to a fraction of a cell by fitting a parabola along
   * each axis.
   */
  Peak climb(int top, int left, int fromDown, int fromRight) {
    int down = fromDown;
    int right = fromRight;
    double here = at(top, left, down, right);
    for (int climbs = 0; ; climbs++) {
      double north = at(top, left, down - 1, right);
      double south = at(top, left, down + 1, right);
      double west = at(top, left, down, right - 1);
      double east = at(top, left, down, right + 1);
      double best = Math.max(Math.max(north, south), Math.max(west, east));
      if (best <= here + 1e-6 || climbs == MOST_CLIMBS) {
        return new Peak(down + vertex(north, here, south), right + vertex(west, here, east), here);
      }
      if (Math.max(north, south) >= Math.max(west, east)) {
        down += south > north ? 1 : -1;
      } else {
        right += east > west ? 1 : -1;
      }
      here = best;
    }
  }

  private static float vertex(double before, double here, double after) {
    double bend = 2 * here - before - after;
    return bend < 1e-6 ? 0 : (float) Math.max(-0.5, Math.min(0.5, (after - before) / (2 * bend)));
  }

  /**
   * The correlation at one shift. It is zero if either box is uniform, or if under a quarter of the
   * cells have data in both.
   */
  private double at(int top, int left, int down, int right) {
    int rows = frames.get(0).rows();
    int columns = frames.get(0).columns();
    int firstColumn = Math.max(left, Math.max(0, right));
    int endColumn = Math.min(left + side, Math.min(columns, columns + right));
    int endRow = Math.min(top + side, Math.min(rows, rows + down));
    int shift = down * columns + right;
    int used = Math.min(pairs, frames.size() - lag);
    int count = 0;
    double sumA = 0;
    double sumB = 0;
    double squaresA = 0;
    double squaresB = 0;
    double products = 0;
    for (int k = frames.size() - used; k < frames.size(); k++) {
      float[] later = frames.get(k).values();
      float[] earlier = frames.get(k - lag).values();
      for (int r = Math.max(top, Math.max(0, down)); r < endRow; r++) {
        for (int i = r * columns + firstColumn; i < r * columns + endColumn; i++) {
          double a = later[i];
          double b = earlier[i - shift];
          if (!Double.isNaN(a + b)) {
            count++;
            sumA += a;
            sumB += b;
            squaresA += a * a;
            squaresB += b * b;
            products += a * b;
          }
        }
      }
    }
    if (4 * count < used * side * side) {
      return 0;
    }
    double varianceA = squaresA - sumA * sumA / count;
    double varianceB = squaresB - sumB * sumB / count;
    return Math.min(varianceA, varianceB) < 0.01 * count
        ? 0
        : (products - sumA * sumB / count) / Math.sqrt(varianceA * varianceB);
  }
}
