package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.NormalEquations;
import io.echocast.grid.interpolation.Smoothing;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The large-scale flow: at each block, the least-squares fit of a velocity that changes linearly
 * with position. A plain weighted mean would slow a vortex down at the edge of its echo. This fit
 * does not, and it continues the turning into the dry air nearby.
 */
final class AffineFlow {
  /** The standard deviation of the Gaussian window of a fit, in blocks. */
  private static final float WINDOW = 4;

  private static final int REACH = (int) (3 * WINDOW);

  /** The penalty on the velocity's gradient, as a share of the evidence in the window. */
  private static final double RIDGE = 0.01;

  /** The same on its divergence, which is far more often the growth of rain than a wind. */
  private static final double DIVERGENCE = 0.1;

  /** The unknowns that add up to the divergence: down by row, and right by column. */
  private static final int[] DIVERGING = {2, 5};

  /** The three functions that are fitted, as their powers of row and column: 1, row, column. */
  private static final int[][] BASIS = {{0, 0}, {1, 0}, {0, 1}};

  private static final int UNKNOWNS = 2 * BASIS.length;

  private AffineFlow() {}

  /** The fit to some equations. Far from any echo it fades to {@code prior}. */
  static MotionField fit(FlowEquations equations, MotionField prior) {
    int rows = prior.down().rows();
    int columns = prior.down().columns();
    float[][][][] moments =
        Arrays.stream(equations.relativeTo(prior))
            .parallel()
            .map(term -> moments(new Field(rows, columns, term)))
            .toArray(float[][][][]::new);
    float[] down = prior.down().values().clone();
    float[] right = prior.right().values().clone();
    IntStream.range(0, down.length)
        .parallel()
        .forEach(
            block -> {
              double[] solution = NormalEquations.solve(system(moments, block));
              down[block] += (float) solution[0];
              right[block] += (float) solution[1];
            });
    return new MotionField(
        prior.block(), new Field(rows, columns, down), new Field(rows, columns, right));
  }

  /** A term's window sums, indexed by the powers of the row and column offsets that weigh it. */
  private static float[][][] moments(Field term) {
    float[][][] moments = new float[3][3][];
    for (int rowPower = 0; rowPower < 3; rowPower++) {
      float[] vertical = weighted(term.values(), rowPower, term.columns(), term.rows());
      for (int columnPower = 0; rowPower + columnPower < 3; columnPower++) {
        moments[rowPower][columnPower] = weighted(vertical, columnPower, 1, term.columns());
      }
    }
    float[] distant = Smoothing.blur(term, FlowEquations.WIDEST).values();
    for (int i = 0; i < distant.length; i++) {
      moments[0][0][i] += FlowEquations.WIDEST_WEIGHT * distant[i];
    }
    return moments;
  }

  /** Window sums along lines of {@code length} blocks, each {@code stride} from the next. */
  private static float[] weighted(float[] values, int power, int stride, int length) {
    float[] kernel = new float[2 * REACH + 1];
    for (int k = -REACH; k <= REACH; k++) {
      double x = k / WINDOW;
      kernel[k + REACH] =
          (float) (Math.pow(x, power) * Math.exp(-x * x / 2) / (WINDOW * Math.sqrt(2 * Math.PI)));
    }
    float[] sums = new float[values.length];
    for (int line = 0; line < sums.length; line += stride * length) {
      for (int k = Math.max(-REACH, 1 - length); k <= Math.min(REACH, length - 1); k++) {
        float weight = kernel[k + REACH];
        int end = line + stride * Math.min(length, length - k);
        for (int i = line + stride * Math.max(0, -k); i < end; i++) {
          sums[i] += weight * values[i + k * stride];
        }
      }
    }
    return sums;
  }

  /** A block's normal equations, with the right-hand side as the last column. */
  private static double[][] system(float[][][][] moments, int block) {
    double evidence = (moments[0][0][0][block] + moments[2][0][0][block]) / 2.0;
    double[][] system = new double[UNKNOWNS][UNKNOWNS + 1];
    for (int i = 0; i < UNKNOWNS; i++) {
      int[] own = BASIS[i / 2];
      for (int j = 0; j < UNKNOWNS; j++) {
        int[] other = BASIS[j / 2];
        system[i][j] = moments[i % 2 + j % 2][own[0] + other[0]][own[1] + other[1]][block];
      }
      system[i][i] += FlowEquations.PRIOR + evidence * (i < 2 ? RIDGE / 100 : RIDGE);
      system[i][UNKNOWNS] = moments[3 + i % 2][own[0]][own[1]][block];
    }
    for (int i : DIVERGING) {
      for (int j : DIVERGING) {
        system[i][j] += evidence * DIVERGENCE;
      }
    }
    return system;
  }
}
