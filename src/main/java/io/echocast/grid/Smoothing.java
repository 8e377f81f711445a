package io.echocast.grid;

/** Block means and Gaussian blurs. */
public final class Smoothing {
  private Smoothing() {}

  /** The mean of each 2 x 2 block's cells with data; no data where a block has none. */
  public static Field halve(Field field) {
    int rows = (field.rows() + 1) / 2;
    int columns = (field.columns() + 1) / 2;
    float[] in = field.values();
    float[] out = new float[rows * columns];
    for (int r = 0; r < rows; r++) {
      int upper = 2 * r * field.columns();
      int lower = Math.min(2 * r + 1, field.rows() - 1) * field.columns();
      for (int c = 0; c < columns; c++) {
        int left = 2 * c;
        int right = Math.min(left + 1, field.columns() - 1);
        float mean =
            (in[upper + left] + in[upper + right] + in[lower + left] + in[lower + right]) / 4;
        out[r * columns + c] =
            Float.isNaN(mean)
                ? meanOfKnown(
                    in[upper + left], in[upper + right], in[lower + left], in[lower + right])
                : mean;
      }
    }
    return new Field(rows, columns, out);
  }

  /**
   * A Gaussian blur that counts no data, and all beyond the edge, as zero. Its reach is three
   * {@code sigma}, in cells.
   */
  public static Field blur(Field field, double sigma) {
    int rows = field.rows();
    int columns = field.columns();
    float[] kernel = kernel(sigma);
    int reach = kernel.length / 2;
    float[] padded = new float[columns + 2 * reach];
    float[] shifted = new float[columns];
    float[][] across = new float[rows][columns];
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        float value = field.values()[r * columns + c];
        padded[c + reach] = Float.isNaN(value) ? 0 : value;
      }
      for (int k = 0; k < kernel.length; k++) {
        System.arraycopy(padded, k, shifted, 0, columns);
        addScaled(across[r], shifted, kernel[k]);
      }
    }
    float[] out = new float[rows * columns];
    for (int r = 0; r < rows; r++) {
      float[] sum = new float[columns];
      for (int from = Math.max(0, r - reach); from <= Math.min(rows - 1, r + reach); from++) {
        addScaled(sum, across[from], kernel[from - r + reach]);
      }
      System.arraycopy(sum, 0, out, r * columns, columns);
    }
    return new Field(rows, columns, out);
  }

  /** The same for a grid, row by row, whose cells each hold as many numbers, and none NaN. */
  public static float[][] blur(float[][] cells, int columns, double sigma) {
    float[] kernel = kernel(sigma);
    return along(along(cells, kernel, 1, columns), kernel, columns, cells.length / columns);
  }

  /** Blurs along the lines of so many cells, each a stride from the next. */
  private static float[][] along(float[][] cells, float[] kernel, int stride, int length) {
    int reach = kernel.length / 2;
    float[][] out = new float[cells.length][cells[0].length];
    for (int cell = 0; cell < cells.length; cell++) {
      int at = cell / stride % length;
      for (int k = Math.max(-reach, -at); k <= Math.min(reach, length - 1 - at); k++) {
        addScaled(out[cell], cells[cell + k * stride], kernel[k + reach]);
      }
    }
    return out;
  }

  /**
   * The Gaussian-weighted mean of the cells with data. It reaches into gaps, and fades to zero
   * where hardly any data is near.
   */
  public static Field localMean(Field field, double sigma) {
    float[] known = new float[field.values().length];
    for (int i = 0; i < known.length; i++) {
      known[i] = Float.isNaN(field.values()[i]) ? 0 : 1;
    }
    float[] weights = blur(new Field(field.rows(), field.columns(), known), sigma).values();
    Field mean = blur(field, sigma);
    for (int i = 0; i < weights.length; i++) {
      mean.values()[i] /= Math.max(weights[i], 0.05f);
    }
    return mean;
  }

  /** Equal indices on both arrays let the JIT use vector instructions. */
  private static void addScaled(float[] sum, float[] values, float weight) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * values[i];
    }
  }

  private static float[] kernel(double sigma) {
    int reach = (int) Math.ceil(3 * sigma);
    float[] kernel = new float[2 * reach + 1];
    float total = 0;
    for (int k = -reach; k <= reach; k++) {
      kernel[k + reach] = (float) Math.exp(-0.5 * k * k / (sigma * sigma));
      total += kernel[k + reach];
    }
    for (int k = 0; k < kernel.length; k++) {
      kernel[k] /= total;
    }
    return kernel;
  }

  private static float meanOfKnown(float... values) {
    float sum = 0;
    int count = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }
}
