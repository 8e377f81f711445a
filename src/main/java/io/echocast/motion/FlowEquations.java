package io.echocast.motion;

import static io.echocast.motion.LucasKanade.BLOCK;

import io.echocast.grid.Field;
import io.echocast.grid.Smoothing;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The least-squares equations of optical flow, a 2 x 2 system a block. The unknown is the whole
 * velocity, not a correction to it, so that smoothing the equations also smooths the first guess.
 */
final class FlowEquations {
  /** A misfit of this many dB is more likely growth or decay than motion, and counts for half. */
  private static final float MISFIT = 10;

  /** The prior's weight: under that of the faintest echo nearby. */
  private static final float PRIOR = 0.01f;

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
   */
  void addPairs(List<Field> images, int scale, int lag, MotionField guess) {
    int height = images.get(0).rows();
    int span = BLOCK / scale;
    IntStream.range(0, rows)
        .parallel()
        .forEach(
            block -> {
              for (int r = Math.max(1, block * span);
                  r < Math.min(height - 1, (block + 1) * span);
                  r++) {
                addRow(images, r, scale, lag, guess);
              }
            });
  }

  private void addRow(List<Field> images, int r, int scale, int lag, MotionField guess) {
    int width = images.get(0).columns();
    float reach = (float) lag / scale;
    float[] down = new float[width];
    float[] right = new float[width];
    for (int c = 0; c < width; c++) {
      down[c] = guess.downAt((r + 0.5f) * scale - 0.5f, (c + 0.5f) * scale - 0.5f);
      right[c] = guess.rightAt((r + 0.5f) * scale - 0.5f, (c + 0.5f) * scale - 0.5f);
    }
    float age = 1;
    for (int later = images.size() - 1; later >= lag; later--, age *= memory) {
      float[] image = images.get(later).values();
      Field earlier = images.get(later - lag);
      for (int c = 1; c < width - 1; c++) {
        int i = r * width + c;
        float slopeDown = (image[i + width] - image[i - width]) / 2;
        float slopeRight = (image[i + 1] - image[i - 1]) / 2;
        float steepness = slopeDown * slopeDown + slopeRight * slopeRight;
        if (!(steepness > 1e-3f)) {
          continue;
        }
        float misfit = earlier.sample(r - reach * down[c], c - reach * right[c]) - image[i];
        if (Float.isNaN(misfit)) {
          continue;
        }
        float weight = age * scale * scale / (1 + misfit * misfit / (MISFIT * MISFIT));
        float along = slopeDown * down[c] + slopeRight * right[c] + misfit / reach;
        int block = r * scale / BLOCK * columns + c * scale / BLOCK;
        terms[0][block] += weight * slopeDown * slopeDown;
        terms[1][block] += weight * slopeDown * slopeRight;
        terms[2][block] += weight * slopeRight * slopeRight;
        terms[3][block] += weight * slopeDown * along;
        terms[4][block] += weight * slopeRight * along;
      }
    }
  }

  /** Solves the equations smoothed over {@code sigma} blocks, and more faintly over wider areas. */
  MotionField solve(MotionField prior, double sigma) {
    float[][] smooth = new float[terms.length][];
    for (int t = 0; t < terms.length; t++) {
      Field term = new Field(rows, columns, terms[t]);
      smooth[t] = Smoothing.blur(term, sigma).values();
      float[] wide = Smoothing.blur(term, 3 * sigma).values();
      float[] widest = Smoothing.blur(term, 20).values();
      for (int i = 0; i < wide.length; i++) {
        smooth[t][i] += 0.1f * wide[i] + 0.01f * widest[i];
      }
    }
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
}
