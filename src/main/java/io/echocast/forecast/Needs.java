package io.echocast.forecast;

import static io.echocast.forecast.Calibration.SQUARE;

import io.echocast.grid.Field;
import io.echocast.grid.RadarSequence;
import io.echocast.motion.Course;
import io.echocast.motion.MotionField;
import io.echocast.motion.Trajectories;
import java.util.stream.IntStream;

/**
 * Which squares of a grid the networks must forecast. A square is left out only if its sky is sure
 * to stay dry: {@link Arrival.View#support} is nought in all of it, at every lead.
 *
 * @param rows the grid's cells, not its squares; {@code columns} likewise
 */
record Needs(int rows, int columns, Need[][] squares) {
  /** What a square of {@link Calibration#SQUARE} cells takes. */
  enum Need {
    /** The radar covers none of it. */
    NOTHING,
    /** It stays dry, so only its inflow has to be marked. */
    INFLOW,
    NETWORK
  }

  /** With {@code births}, rain can begin wherever the radar looks. */
  static Needs of(Scene scene, Field latest, boolean births) {
    Echo echo = new Echo(scene.latest.wide());
    Need[][] squares =
        IntStream.range(0, (latest.rows() + SQUARE - 1) / SQUARE)
            .parallel()
            .mapToObj(
                r ->
                    IntStream.range(0, (latest.columns() + SQUARE - 1) / SQUARE)
                        .mapToObj(c -> need(scene, latest, births, echo, r * SQUARE, c * SQUARE))
                        .toArray(Need[]::new))
            .toArray(Need[][]::new);
    return new Needs(latest.rows(), latest.columns(), squares);
  }

  private static Need need(
      Scene scene, Field latest, boolean births, Echo echo, int top, int left) {
    if (!isCovered(latest, top, left)) {
      return Need.NOTHING;
    }
    boolean wet =
        births
            || echo.isIn(top, left, top + SQUARE, left + SQUARE)
            || arrives(echo, scene.course, top, left)
            || arrives(echo, scene.systemCourse, top, left);
    return wet ? Need.NETWORK : Need.INFLOW;
  }

  private static boolean isCovered(Field latest, int top, int left) {
    for (int r = top; r < Math.min(top + SQUARE, latest.rows()); r++) {
      for (int c = left; c < Math.min(left + SQUARE, latest.columns()); c++) {
        if (!Float.isNaN(latest.at(r, c))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The way of a square's air lies between those at the nodes in and around it. */
  private static boolean arrives(Echo echo, Course course, int top, int left) {
    for (int lead = RadarSequence.LEADS; lead >= 1; lead--) {
      MotionField way = course.way(lead);
      Range down = Range.of(way.down(), way.block(), top, left);
      Range right = Range.of(way.right(), way.block(), top, left);
      if (echo.isIn(
          top - down.most,
          left - right.most,
          top + SQUARE - down.least,
          left + SQUARE - right.least)) {
        return true;
      }
    }
    return false;
  }

  private record Range(float least, float most) {
    static Range of(Field nodes, int block, int top, int left) {
      float least = Float.MAX_VALUE;
      float most = -Float.MAX_VALUE;
      for (int r = within(top / block - 1, nodes.rows());
          r <= within((top + SQUARE) / block, nodes.rows());
          r++) {
        for (int c = within(left / block - 1, nodes.columns());
            c <= within((left + SQUARE) / block, nodes.columns());
            c++) {
          least = Math.min(least, nodes.at(r, c));
          most = Math.max(most, nodes.at(r, c));
        }
      }
      return new Range(least, most);
    }
  }

  private static int within(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }

  /** A summed-area table of the blocks that have echo near them. */
  private static final class Echo {
    private final Field near;
    private final int[][] sums;

    Echo(Field near) {
      this.near = near;
      sums = new int[near.rows() + 1][near.columns() + 1];
      for (int r = 0; r < near.rows(); r++) {
        int inRow = 0;
        for (int c = 0; c < near.columns(); c++) {
          inRow += near.at(r, c) == 0 ? 0 : 1;
          sums[r + 1][c + 1] = sums[r][c + 1] + inRow;
        }
      }
    }

    /** Whether a sample within these cells, or at the grid's edge nearest them, can find any. */
    boolean isIn(float top, float left, float bottom, float right) {
      int above = within((int) (top / Trajectories.BLOCK) - 2, near.rows());
      int below = within((int) (bottom / Trajectories.BLOCK) + 2, near.rows()) + 1;
      int before = within((int) (left / Trajectories.BLOCK) - 2, near.columns());
      int after = within((int) (right / Trajectories.BLOCK) + 2, near.columns()) + 1;
      return sums[below][after] - sums[above][after] > sums[below][before] - sums[above][before];
    }
  }
}
