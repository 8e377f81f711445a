package io.echocast.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Convective cells. Each tile of the map can start one cell in each span of time. The cell moves
 * with the wind, and its strength depends on the {@link Atmosphere#rainPotential} around it.
 */
final class ConvectiveCells {
  private static final double TILE_KM = 17;
  private static final double SPAN_HOURS = 0.75;
  private static final double LONGEST_HALF_LIFE_HOURS = 1.3;

  /** How far eddies can take a cell from the mean wind's path, plus its own radius. */
  private static final double MARGIN_KM = 45;

  /** The value where no cell is near. */
  private static final float NONE = -30;

  private final long seed;
  private final Atmosphere air;
  private final SimulationGrid simulationGrid;
  private final double typicalPeakDbz;

  /** {@code typicalPeakDbz} is the peak of an average cell in average conditions. */
  ConvectiveCells(long seed, Atmosphere air, SimulationGrid simulationGrid, double typicalPeakDbz) {
    this.seed = seed;
    this.air = air;
    this.simulationGrid = simulationGrid;
    this.typicalPeakDbz = typicalPeakDbz;
  }

  /** The strongest cell's dBZ at each grid cell, before texture. */
  float[] draw(double hours) {
    float[] dbz = new float[simulationGrid.rows() * simulationGrid.columns()];
    Arrays.fill(dbz, NONE);
    long first = (long) Math.floor((hours - LONGEST_HALF_LIFE_HOURS) / SPAN_HOURS);
    for (long span = first; span * SPAN_HOURS < hours + LONGEST_HALF_LIFE_HOURS; span++) {
      double toPrime = (span + 0.5) * SPAN_HOURS - hours;
      Vector northWest = simulationGrid.place(0, 0).plus(air.meanWind(), toPrime);
      Vector southEast =
          simulationGrid
              .place(simulationGrid.rows(), simulationGrid.columns())
              .plus(air.meanWind(), toPrime);
      long east = tile(southEast.east() + MARGIN_KM);
      long north = tile(northWest.north() + MARGIN_KM);
      for (long x = tile(northWest.east() - MARGIN_KM); x <= east; x++) {
        for (long y = tile(southEast.north() - MARGIN_KM); y <= north; y++) {
          drawCell(dbz, span, x, y, hours);
        }
      }
    }
    return dbz;
  }

  private void drawCell(float[] dbz, long span, long x, long y, double hours) {
    SplittableRandom random = new SplittableRandom(Seeds.of(seed, span, x, y));
    double peakTime = (span + random.nextDouble()) * SPAN_HOURS;
    double size = random.nextDouble();
    double age = (hours - peakTime) / (LONGEST_HALF_LIFE_HOURS * (0.5 + 0.5 * size));
    if (Math.abs(age) >= 1) {
      return;
    }
    Vector atPeakTime = new Vector(x + random.nextDouble(), y + random.nextDouble()).times(TILE_KM);
    Vector centre = air.carry(atPeakTime, peakTime, hours);
    double rainPotential = air.rainPotential(centre, hours);
    double mature =
        typicalPeakDbz
            + 8 * size
            + (rainPotential > 0 ? 20 * Math.tanh(rainPotential) : 34 * rainPotential);
    double peak = mature - (mature + 12) * age * age * (0.4 + 0.6 * age * age);
    if (peak < -8) {
      return;
    }
    // The echo falls by 10 dB over one radius.
    double radius = 1.8 + 2.6 * size * size;
    double stretch = random.nextDouble(1, 1.5);
    Vector axis = Vector.polar(1 / radius, random.nextDouble(Math.PI));
    double reach = radius * stretch * Math.pow((peak + 12) / 10, 2 / 3.0);
    int top = (int) Math.max(0, simulationGrid.row(centre) - reach / simulationGrid.height());
    int bottom =
        (int)
            Math.min(
                simulationGrid.rows(),
                simulationGrid.row(centre) + reach / simulationGrid.height() + 1);
    int left = (int) Math.max(0, simulationGrid.column(centre) - reach / simulationGrid.width());
    int right =
        (int)
            Math.min(
                simulationGrid.columns(),
                simulationGrid.column(centre) + reach / simulationGrid.width() + 1);
    for (int row = top; row < bottom; row++) {
      double north = -row * simulationGrid.height() - centre.north();
      for (int column = left; column < right; column++) {
        double east = column * simulationGrid.width() - centre.east();
        double along = (east * axis.east() + north * axis.north()) / stretch;
        double across = (north * axis.east() - east * axis.north()) * stretch;
        double radii = Math.sqrt(along * along + across * across);
        int at = row * simulationGrid.columns() + column;
        dbz[at] = Math.max(dbz[at], (float) (peak - 10 * radii * Math.sqrt(radii)));
      }
    }
  }

  private static long tile(double km) {
    return (long) Math.floor(km / TILE_KM);
  }
}
