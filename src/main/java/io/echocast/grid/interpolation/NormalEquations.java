package io.echocast.grid.interpolation;

import java.util.Arrays;

/** Solves the small linear systems of least-squares and maximum-likelihood fits. */
public final class NormalEquations {
  private NormalEquations() {}

  /**
   * Gauss-Jordan elimination, in place. The matrix is positive definite, so it needs no pivoting.
   *
   * @param system the matrix, with the right-hand side as one more column
   */
  public static double[] solve(double[][] system) {
    int size = system.length;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = 0; row < size; row++) {
        double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
        for (int column = pivot; column <= size; column++) {
          system[row][column] -= factor * system[pivot][column];
        }
      }
    }
    double[] solution = new double[size];
    Arrays.setAll(solution, i -> system[i][size] / system[i][i]);
    return solution;
  }
}
