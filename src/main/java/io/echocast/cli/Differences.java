package io.echocast.cli;

import io.echocast.grid.Field;
import io.echocast.nets.torch.WeightSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** How far one device's results lie from another's. Each is NaN if a value is not finite. */
final class Differences {
  private static final float ECHO_DBZ = 15;

  /** An array with less than this share of the whole gradient's norm is mostly rounding. */
  private static final double LEAST_SHARE = 0.02;

  private Differences() {}

  /** The mean difference in dB, over the cells where either has 15 dBZ or more. */
  static double ofEcho(List<Field> expected, List<Field> found) {
    double sum = 0;
    int count = 0;
    for (int k = 0; k < expected.size(); k++) {
      float[] a = expected.get(k).values();
      float[] b = found.get(k).values();
      for (int i = 0; i < a.length; i++) {
        if (a[i] >= ECHO_DBZ || b[i] >= ECHO_DBZ || Float.isNaN(a[i]) != Float.isNaN(b[i])) {
          sum += Math.abs(a[i] - b[i]);
          count++;
        }
      }
    }
    return sum / count;
  }

  /** The largest difference of a step's loss, as a share of the largest loss. */
  static double ofLosses(List<Double> expected, List<Double> found) {
    double largest = 0;
    double scale = 0;
    for (int i = 0; i < expected.size(); i++) {
      largest = Math.max(largest, Math.abs(expected.get(i) - found.get(i)));
      scale = Math.max(scale, Math.abs(expected.get(i)));
    }
    return largest / scale;
  }

  /** The largest relative error of one array, in the Euclidean norm. */
  static double ofGradients(WeightSet expected, WeightSet found) {
    double whole =
        Math.sqrt(expected.tensors().values().stream().mapToDouble(Differences::squaredNorm).sum());
    double largest = whole > 0 ? 0 : Double.NaN;
    for (Map.Entry<String, WeightSet.Tensor> error :
        found.plus(-1, expected).tensors().entrySet()) {
      double norm =
          Math.sqrt(squaredNorm(Objects.requireNonNull(expected.tensors().get(error.getKey()))));
      largest =
          Math.max(
              largest,
              Math.sqrt(squaredNorm(error.getValue())) / Math.max(norm, LEAST_SHARE * whole));
    }
    return largest;
  }

  private static double squaredNorm(WeightSet.Tensor tensor) {
    double sum = 0;
    for (float value : tensor.values()) {
      sum += (double) value * value;
    }
    return sum;
  }
}
