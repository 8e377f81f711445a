package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.input.RadarSequence;
import io.echocast.grid.interpolation.Smoothing;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tracking radar echoes by correlation (Rinehart and Garvey, 1978): each box of the latest frames
 * is matched with the box that it resembles most in an earlier one.
 *
 * <p>Zhang et al. (2022) give no sizes. Here a box is 32 cells wide and there is one every 16; both
 * double as often as needed to keep the search within half a box. The search runs on halved frames,
 * and its result is refined on frames two steps apart, to a fraction of a cell.
 */
public final class Trec {
  private static final double MAX_METRES_A_SECOND = 40;
  private static final double LEAST_CORRELATION = 0.4;

  /** Half the side of a box, in the cells of the frames that are searched. */
  private static final int HALF_BOX = 8;

  /**
   * A vector that differs from its neighbours' median by more than this, in cells per step, is
   * rejected as a mismatch.
   */
  private static final float OUTLIER = 2;

  private Trec() {}

  /**
   * The motion through two or more frames. A box with no match takes its neighbours' vectors. Empty
   * if no box has a match.
   */
  public static Optional<MotionField> estimate(RadarSequence radar) {
    List<Field> frames = radar.fields();
    List<Field> fine = frames.subList(Math.max(0, frames.size() - 5), frames.size());
    List<Field> coarse = halved(fine);
    double cells = MAX_METRES_A_SECOND * radar.step().toSeconds() / radar.grid().resolution();
    int scale = 2;
    while (cells / scale > HALF_BOX
        && Math.min(coarse.get(0).rows(), coarse.get(0).columns()) > 32) {
      fine = coarse;
      coarse = halved(fine);
      scale *= 2;
    }
    int reach = (int) Math.max(2, Math.min(2 * HALF_BOX, Math.ceil(cells / scale)));
    int rows = (coarse.get(0).rows() + HALF_BOX - 1) / HALF_BOX;
    int columns = (coarse.get(0).columns() + HALF_BOX - 1) / HALF_BOX;
    Field down = Field.filled(rows, columns, Float.NaN);
    Field right = Field.filled(rows, columns, Float.NaN);
    int lag = fine.size() > 2 ? 2 : 1;
    BoxCorrelation search = new BoxCorrelation(coarse, 1, 2, 2 * HALF_BOX);
    BoxCorrelation refine = new BoxCorrelation(fine, lag, 3, 4 * HALF_BOX);
    float toCells = scale / 2f / lag;
    IntStream.range(0, rows * columns)
        .parallel()
        .forEach(
            i -> {
              int top = i / columns * HALF_BOX - HALF_BOX / 2;
              int left = i % columns * HALF_BOX - HALF_BOX / 2;
              if (search.holdsEcho(top, left)) {
                BoxCorrelation.Peak rough = search.best(top, left, reach);
                if (rough.correlation() >= LEAST_CORRELATION) {
                  BoxCorrelation.Peak peak =
                      refine.climb(
                          2 * top,
                          2 * left,
                          Math.round(2 * lag * rough.down()),
                          Math.round(2 * lag * rough.right()));
                  down.values()[i] = peak.down() * toCells;
                  right.values()[i] = peak.right() * toCells;
                }
              }
            });
    dropOutliers(down, right, OUTLIER * scale / 2);
    int block = HALF_BOX * scale;
    if (IntStream.range(0, rows * columns).allMatch(i -> Float.isNaN(down.values()[i]))) {
      return Optional.empty();
    }
    return Optional.of(new MotionField(block, filled(down), filled(right)));
  }

  private static List<Field> halved(List<Field> frames) {
    return frames.stream().map(Smoothing::halve).toList();
  }

  private static void dropOutliers(Field down, Field right, float tolerance) {
    int[] outliers =
        IntStream.range(0, down.values().length)
            .filter(i -> Math.hypot(offMedian(down, i), offMedian(right, i)) > tolerance)
            .toArray();
    for (int i : outliers) {
      down.values()[i] = Float.NaN;
      right.values()[i] = Float.NaN;
    }
  }

  /** How far a node is from the median of the 5 x 5 around it; NaN if it has no vector. */
  private static float offMedian(Field speeds, int node) {
    int row = node / speeds.columns();
    int column = node % speeds.columns();
    float[] near = new float[25];
    int count = 0;
    for (int r = Math.max(0, row - 2); r <= Math.min(speeds.rows() - 1, row + 2); r++) {
      for (int c = Math.max(0, column - 2); c <= Math.min(speeds.columns() - 1, column + 2); c++) {
        if (!Float.isNaN(speeds.at(r, c))) {
          near[count++] = speeds.at(r, c);
        }
      }
    }
    Arrays.sort(near, 0, count);
    return speeds.values()[node] - near[count / 2];
  }

  /** Smooths the vectors, and fills each gap from the same field at half the resolution. */
  private static Field filled(Field speeds) {
    if (speeds.values().length == 1) {
      return speeds;
    }
    Field wider = filled(Smoothing.halve(speeds));
    float[] values = speeds.values().clone();
    for (int i = 0; i < values.length; i++) {
      if (Float.isNaN(values[i])) {
        int row = i / speeds.columns();
        values[i] = wider.sampleClamped(row / 2f - 0.25f, i % speeds.columns() / 2f - 0.25f);
      }
    }
    return Smoothing.localMean(new Field(speeds.rows(), speeds.columns(), values), 1);
  }
}
