package io.echocast.motion;

import static io.echocast.motion.LucasKanade.BLOCK;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearStencil;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.grid.interpolation.Smoothing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The least-squares equations of optical flow: one 2 x 2 system for each block. The unknown is the
 * whole velocity instead of a correction to it, so that smoothing the equations also smooths the
 * first guess.
 */
final class FlowEquations {
  /**
   * A residual of this many dB is more likely growth or decay than motion, and gets half the
   * weight.
   */
  private static final float MISFIT = 10;

  /**
   * The weight of the prior motion. It is small enough that even faint echo nearby outweighs it.
   */
  static final float PRIOR = 0.01f;

  /**
   * The widest smoothing, in blocks, and its weight. It gives a motion to air far from any echo.
   */
  static final double WIDEST = 20;

  static final float WIDEST_WEIGHT = 0.01f;

  /**
   * Within so many pixels of the grid's edge an image was blurred from one side only, which makes a
   * storm that enters seem too fast. Such pixels count little, and decide only where no others do.
   */
  private static final float EDGE = 2;

  private static final float EDGE_WEIGHT = 0.01f;

  /** What the equations take from a pair of images. */
  private enum Evidence {
    /** The guess at each pixel, plus the correction that the pixel asks for. */
    VELOCITY,
    /** The correction alone. */
    CORRECTION,
    /** The correction, leaving out the part of a pixel's residual that is the same in all pairs. */
    CHANGING_CORRECTION
  }

  private final int rows;
  private final int columns;

  /** Each block's matrix (down-down, down-right, right-right) and right-hand side (down, right). */
  private final float[][] terms;

  private final float memory;

  /** Each pair of frames weighs {@code memory} times as much as the one after it. */
  FlowEquations(int rows, int columns, float memory) {
    this.memory = memory;
    this.rows = rows;
    this.columns = columns;
    this.terms = new float[5][rows * columns];
  }

  /**
   * Adds every pair of images {@code lag} steps apart, linearised about {@code guess}.
   *
   * @param scale the side of an image's cell, in radar cells
   * @param guess on these equations' blocks
   */
  void addPairs(List<Field> images, int scale, int lag, MotionField guess) {
    add(images, scale, lag, guess, Evidence.VELOCITY);
  }

  /**
   * Like {@link #addPairs} on empty equations, but exact for a motion that turns: air follows the
   * guess step by step, and each block corrects the guess at its own node.
   *
   * @param lag 1 or 2
   * @param changingOnly whether to ignore patterns that stand still, such as rain on a hill
   */
  void addCorrections(
      List<Field> images, int scale, int lag, MotionField guess, boolean changingOnly) {
    MotionField mean = lag == 1 ? guess : guess.plus(0.5f, guess.upstream(guess).plus(-1, guess));
    add(
        images,
        scale,
        lag,
        mean,
        changingOnly ? Evidence.CHANGING_CORRECTION : Evidence.CORRECTION);
    addMatrixTimes(terms, 1, guess);
  }

  /** The terms of the equations for the difference of the velocity from {@code motion}. */
  float[][] relativeTo(MotionField motion) {
    float[][] relative = {terms[0], terms[1], terms[2], terms[3].clone(), terms[4].clone()};
    addMatrixTimes(relative, -1, motion);
    return relative;
  }

  /** Like {@link #solve}, but smooths only the difference from a background motion. */
  MotionField solveAround(MotionField background, double sigma) {
    return background.plus(
        1, solve(relativeTo(background), background.plus(-1, background), sigma));
  }

  private static void addMatrixTimes(float[][] terms, float sign, MotionField motion) {
    float[] down = motion.down().values();
    float[] right = motion.right().values();
    for (int i = 0; i < down.length; i++) {
      terms[3][i] += sign * (terms[0][i] * down[i] + terms[1][i] * right[i]);
      terms[4][i] += sign * (terms[1][i] * down[i] + terms[2][i] * right[i]);
    }
  }

  private void add(List<Field> images, int scale, int lag, MotionField guess, Evidence evidence) {
    int height = images.get(0).rows();
    int span = BLOCK / scale;
    IntStream.range(0, rows)
        .parallel()
        .forEach(
            block -> {
              Band band = new Band(images, scale, lag, guess, evidence);
              for (int r = Math.max(1, block * span);
                  r < Math.min(height - 1, (block + 1) * span);
                  r++) {
                band.addRow(r);
              }
            });
  }

  /**
   * Accumulates the equations for one row of blocks. All pairs of images are sampled at the same
   * positions.
   */
  private final class Band {
    private final List<Field> images;
    private final int span;
    private final int lag;
    private final float area;
    private final float reach;
    private final BilinearUpsampler downs;
    private final BilinearUpsampler rights;
    private final BilinearStencil upstream;
    private final float[] earlier;
    private final float[] trust;

    private final Evidence evidence;

    /**
     * For each pixel of a row, the sums over the pairs: weight, and weighted slopes and residual.
     */
    private final float[][] sums;

    Band(List<Field> images, int scale, int lag, MotionField guess, Evidence evidence) {
      this.evidence = evidence;
      this.images = images;
      this.lag = lag;
      span = BLOCK / scale;
      area = scale * scale;
      reach = (float) lag / scale;
      int width = images.get(0).columns();
      downs = new BilinearUpsampler(guess.down(), span, 0, width);
      rights = new BilinearUpsampler(guess.right(), span, 0, width);
      upstream = new BilinearStencil(images.get(0).rows(), width, width);
      earlier = new float[width];
      trust = new float[width];
      sums = new float[4][width];
    }

    void addRow(int r) {
      float[] down = downs.row(r);
      float[] right = rights.row(r);
      for (int c = 0; c < down.length; c++) {
        upstream.rows()[c] = r - reach * down[c];
        upstream.columns()[c] = c - reach * right[c];
        boolean inner =
            isInner(r, upstream.rows()[c], images.get(0).rows())
                && isInner(c, upstream.columns()[c], down.length);
        // Models of release 0.1.0 were trained on velocities that trust the edge.
        trust[c] = inner || evidence == Evidence.VELOCITY ? 1 : EDGE_WEIGHT;
      }
      upstream.aim();
      float age = area;
      for (int later = images.size() - 1; later >= lag; later--, age *= memory) {
        upstream.sample(images.get(later - lag), earlier);
        addPair(images.get(later).values(), r, down, right, age);
      }
      if (evidence == Evidence.CHANGING_CORRECTION) {
        removeMeans(r);
      }
    }

    private static boolean isInner(int place, float departure, int size) {
      float last = size - 1 - EDGE;
      return place >= EDGE && departure >= EDGE && place <= last && departure <= last;
    }

    /** Makes a row's terms those of each pixel's departures from its own mean over the pairs. */
    private void removeMeans(int r) {
      for (int c = 0; c < earlier.length; c++) {
        float share = sums[0][c] > 0 ? 0.999f / sums[0][c] : 0;
        int at = r / span * columns + c / span;
        terms[0][at] -= share * sums[1][c] * sums[1][c];
        terms[1][at] -= share * sums[1][c] * sums[2][c];
        terms[2][at] -= share * sums[2][c] * sums[2][c];
        terms[3][at] -= share * sums[1][c] * sums[3][c];
        terms[4][at] -= share * sums[2][c] * sums[3][c];
      }
      Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, 0));
    }

    private void addPair(float[] image, int r, float[] down, float[] right, float age) {
      int width = down.length;
      float perCell = 1 / reach;
      float guessed = evidence == Evidence.VELOCITY ? 1 : 0;
      boolean summed = evidence == Evidence.CHANGING_CORRECTION;
      for (int block = 0; block < columns; block++) {
        float downDown = 0;
        float downRight = 0;
        float rightRight = 0;
        float downAlong = 0;
        float rightAlong = 0;
        int end = Math.min(width - 1, (block + 1) * span);
        for (int c = Math.max(1, block * span); c < end; c++) {
          int i = r * width + c;
          float slopeDown = (image[i + width] - image[i - width]) / 2;
          float slopeRight = (image[i + 1] - image[i - 1]) / 2;
          float misfit = earlier[c] - image[i];
          if (slopeDown * slopeDown + slopeRight * slopeRight > 1e-3f && !Float.isNaN(misfit)) {
            float weight = trust[c] * age * MISFIT * MISFIT / (MISFIT * MISFIT + misfit * misfit);
            float along =
                guessed * (slopeDown * down[c] + slopeRight * right[c]) + misfit * perCell;
            if (summed) {
              sums[0][c] += weight;
              sums[1][c] += weight * slopeDown;
              sums[2][c] += weight * slopeRight;
              sums[3][c] += weight * along;
            }
            downDown += weight * slopeDown * slopeDown;
            downRight += weight * slopeDown * slopeRight;
            rightRight += weight * slopeRight * slopeRight;
            downAlong += weight * slopeDown * along;
            rightAlong += weight * slopeRight * along;
          }
        }
        int at = r / span * columns + block;
        terms[0][at] += downDown;
        terms[1][at] += downRight;
        terms[2][at] += rightRight;
        terms[3][at] += downAlong;
        terms[4][at] += rightAlong;
      }
    }
  }

  /**
   * Solves the equations after smoothing them over {@code sigma} blocks. Wider smoothings are added
   * with small weights, to fill in areas without echo.
   */
  MotionField solve(MotionField prior, double sigma) {
    return solve(terms, prior, sigma);
  }

  private MotionField solve(float[][] terms, MotionField prior, double sigma) {
    float[][] smooth =
        Arrays.stream(terms).parallel().map(term -> smoothed(term, sigma)).toArray(float[][]::new);
    float[] down = new float[rows * columns];
    float[] right = new float[rows * columns];
    for (int i = 0; i < down.length; i++) {
      double dd = smooth[0][i] + PRIOR;
      double dr = smooth[1][i];
      double rr = smooth[2][i] + PRIOR;
      double d = smooth[3][i] + PRIOR * prior.down().values()[i];
      double r = smooth[4][i] + PRIOR * prior.right().values()[i];
      double determinant = dd * rr - dr * dr;
      down[i] = (float) ((rr * d - dr * r) / determinant);
      right[i] = (float) ((dd * r - dr * d) / determinant);
    }
    return new MotionField(BLOCK, new Field(rows, columns, down), new Field(rows, columns, right));
  }

  private float[] smoothed(float[] values, double sigma) {
    Field term = new Field(rows, columns, values);
    float[] smooth = Smoothing.blur(term, sigma).values();
    float[] wide = Smoothing.blur(term, 3 * sigma).values();
    float[] widest = Smoothing.blur(term, WIDEST).values();
    for (int i = 0; i < wide.length; i++) {
      smooth[i] += 0.1f * wide[i] + WIDEST_WEIGHT * widest[i];
    }
    return smooth;
  }
}
