package io.echocast.polar;

import io.echocast.grid.InputException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One quantity on one turn of the antenna, as rays of gates. NaN is no data, and so is every
 * azimuth that no ray covers.
 */
public final class Sweep {
  /** No radar's rays are further apart than this, in degrees. */
  private static final double WIDEST_RAY = 10;

  /** Rays up to this many spacings apart are interpolated between, which bridges one lost ray. */
  private static final double WIDEST_GAP = 2.5;

  private static final int BINS_A_DEGREE = 4;

  private final double elevation;
  private final GateLayout layout;
  private final double[] azimuths;
  private final float[][] rays;
  private final double spacing;

  /** For each bin of azimuth, the number of rays before it. */
  private final int[] raysBefore = new int[360 * BINS_A_DEGREE + 1];

  /**
   * The gates along a ray.
   *
   * @param first the range of the first gate's centre, in metres
   * @param length of one gate, in metres
   */
  public record GateLayout(double first, double length, int count) {
    public double range(double gate) {
      return first + gate * length;
    }

    /** The range at which the last gate ends. */
    public double end() {
      return range(count - 0.5);
    }

    /** The gate that holds a range, or -1. */
    int gate(double range) {
      double gate = (range - first) / length + 0.5;
      return gate >= 0 && gate < count ? (int) gate : -1;
    }
  }

  /**
   * Makes a sweep, which shares the rays' arrays.
   *
   * @param elevation in degrees
   * @param azimuths of each ray's centre, in degrees clockwise from north, in any order. A ray
   *     without one is left out
   * @param rays the values of each ray's gates
   */
  public Sweep(double elevation, GateLayout layout, double[] azimuths, float[][] rays) {
    this.elevation = elevation;
    this.layout = layout;
    double[] turned = Arrays.stream(azimuths).map(a -> (a % 360 + 360) % 360).toArray();
    List<Integer> order =
        IntStream.range(0, turned.length)
            .filter(i -> !Double.isNaN(turned[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> turned[i]))
            .toList();
    if (order.isEmpty()) {
      throw new InputException("The rays of a sweep have no azimuths. Write the file again.");
    }
    this.azimuths = order.stream().mapToDouble(i -> turned[i]).toArray();
    this.rays = order.stream().map(i -> rays[i]).toArray(float[][]::new);
    spacing = medianSpacing(this.azimuths);
    for (int bin = 0, ray = 0; bin < raysBefore.length; bin++) {
      while (ray < order.size() && this.azimuths[ray] * BINS_A_DEGREE < bin) {
        ray++;
      }
      raysBefore[bin] = ray;
    }
  }

  private static double medianSpacing(double[] sorted) {
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > 0.02)
            .sorted()
            .toArray();
    return gaps.length == 0 ? 1 : Math.min(WIDEST_RAY, gaps[gaps.length / 2]);
  }

  public double elevation() {
    return elevation;
  }

  public GateLayout layout() {
    return layout;
  }

  public int rayCount() {
    return rays.length;
  }

  /** A ray's azimuth. Rays are numbered clockwise from north. */
  public double azimuth(int ray) {
    return azimuths[ray];
  }

  /** A ray's values, not copied. */
  public float[] ray(int ray) {
    return rays[ray];
  }

  /** The ray that covers an azimuth from 0 to 360 degrees, or -1. */
  int rayAt(double azimuth) {
    double position = position(azimuth);
    return Double.isNaN(position) ? -1 : (int) (position + 0.5) % rays.length;
  }

  /**
   * The value at an azimuth from 0 to 360 degrees and a range, linear between the four gates around
   * it. It is no data exactly where the nearest gate is; other missing gates are left out.
   */
  float sample(double azimuth, double range) {
    int nearestGate = layout.gate(range);
    double position = nearestGate < 0 ? Double.NaN : position(azimuth);
    if (Double.isNaN(position)
        || Float.isNaN(rays[(int) (position + 0.5) % rays.length][nearestGate])) {
      return Float.NaN;
    }
    double gate =
        Math.min(Math.max((range - layout.first()) / layout.length(), 0), layout.count() - 1);
    double sum = 0;
    double weights = 0;
    for (int side = 0; side < 2; side++) {
      float[] ray = rays[((int) position + side) % rays.length];
      double across = Math.abs(1 - side - (position - (int) position));
      for (int g = (int) gate; g <= Math.min((int) gate + 1, layout.count() - 1); g++) {
        if (!Float.isNaN(ray[g])) {
          double weight = across * (1 - Math.abs(gate - g));
          sum += weight * ray[g];
          weights += weight;
        }
      }
    }
    return (float) (sum / weights);
  }

  /** An azimuth as a ray's number plus the share of the way to the next; NaN in a gap. */
  private double position(double azimuth) {
    int count = azimuths.length;
    int next = raysBefore[(int) (azimuth * BINS_A_DEGREE)];
    while (next < count && azimuths[next] <= azimuth) {
      next++;
    }
    int previous = (next == 0 ? count : next) - 1;
    double behind = azimuth - azimuths[previous] + (next == 0 ? 360 : 0);
    double ahead = (next == count ? azimuths[0] + 360 : azimuths[next]) - azimuth;
    if (behind + ahead <= WIDEST_GAP * spacing) {
      return previous + behind / (behind + ahead);
    }
    return behind <= spacing / 2 ? previous : ahead <= spacing / 2 ? next % count : Double.NaN;
  }
}
