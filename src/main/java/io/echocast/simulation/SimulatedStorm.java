package io.echocast.simulation;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;
import io.echocast.grid.input.RadarSequence;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A simulated rain event: radar frames, and the wind and humidity that govern them. The wind steers
 * the rain, which is born, grows and dies 20 to 60 minutes after its air meets moist or dry,
 * converging or diverging flow. The same seed gives the same storm, any frame can be drawn by
 * itself, and threads may share an instance.
 */
public final class SimulatedStorm {
  /** The 141 x 101 mosaic of Wang et al. (2025), at 0.01 degree. */
  public static final Grid PAPER_GRID = grid(101, 141);

  /** The cadence of that mosaic. */
  public static final Duration PAPER_STEP = Duration.ofMinutes(6);

  /** The first frame's time unless another is given. */
  public static final Instant START = Instant.parse("2020-06-25T02:00:00Z");

  private static final long NWP_STEP_SECONDS = 600;
  private static final int NWP_CELLS = 3;

  private final Grid grid;
  private final Instant start;
  private final Duration step;
  private final SimulationGrid simulationGrid;
  private final Atmosphere air;
  private final EchoRenderer renderer;

  /** A storm on any latitude-longitude grid. {@code start} is the time of frame 0. */
  public SimulatedStorm(long seed, Grid grid, Instant start, Duration step) {
    if (!grid.projection().isGeographic()) {
      throw new IllegalArgumentException("Storms are simulated on latitude-longitude grids");
    }
    this.grid = grid;
    this.start = start;
    this.step = step;
    double row = (grid.rows() - 1) / 2.0;
    simulationGrid =
        new SimulationGrid(
            grid.rows(),
            grid.columns(),
            grid.cellWidth(row, 0) / 1000,
            grid.cellHeight(row, 0) / 1000);
    SplittableRandom random = new SplittableRandom(Seeds.of(seed));
    air = new Atmosphere(random);
    renderer = new EchoRenderer(random, air, simulationGrid);
  }

  /** A storm on the paper's grid and at its cadence. */
  public static SimulatedStorm of(long seed) {
    return new SimulatedStorm(seed, PAPER_GRID, START, PAPER_STEP);
  }

  /** A storm at the paper's resolution and cadence, on a grid of another size. */
  public static SimulatedStorm of(long seed, int rows, int columns) {
    return new SimulatedStorm(seed, grid(rows, columns), START, PAPER_STEP);
  }

  /** A grid at 0.01 degree with the north-west corner of the paper's. */
  public static Grid grid(int rows, int columns) {
    return new Grid(Projection.LAT_LON, 116.10, 38.77, 0.01, 0.01, rows, columns);
  }

  public Grid grid() {
    return grid;
  }

  public Duration step() {
    return step;
  }

  public Instant time(int frame) {
    return start.plus(step.multipliedBy(frame));
  }

  /** One frame, in steps of 0.5 dBZ. */
  public Frame frame(int index) {
    return new Frame(time(index), renderer.draw(hours(time(index))));
  }

  public List<Frame> frames(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(this::frame).toList();
  }

  /** The ten frames from {@code first}. */
  public RadarSequence sequence(int first) {
    return new RadarSequence(grid, step, frames(first, RadarSequence.INPUTS));
  }

  /** The weather model's grid: three times as coarse as the radar's, and a little larger. */
  public Grid nwpGrid() {
    return new Grid(
        grid.projection(),
        grid.x(-NWP_CELLS),
        grid.y(-NWP_CELLS),
        grid.dx() * NWP_CELLS,
        grid.dy() * NWP_CELLS,
        grid.rows() / NWP_CELLS + 4,
        grid.columns() / NWP_CELLS + 4);
  }

  /**
   * U, V and RH, in that order, at every whole ten minutes that are needed to span {@code count}
   * frames from frame {@code first}.
   */
  public List<NwpField> nwp(int first, int count) {
    long from = Math.floorDiv(time(first).getEpochSecond(), NWP_STEP_SECONDS) * NWP_STEP_SECONDS;
    long until = time(first + count - 1).getEpochSecond() + NWP_STEP_SECONDS;
    List<NwpField> fields = new ArrayList<>();
    for (long second = from; second < until; second += NWP_STEP_SECONDS) {
      fields.addAll(nwp(Instant.ofEpochSecond(second)));
    }
    return fields;
  }

  /** U, V and RH at any time. */
  public List<NwpField> nwp(Instant time) {
    Grid coarse = nwpGrid();
    Field u = Field.filled(coarse.rows(), coarse.columns(), 0);
    Field v = Field.filled(coarse.rows(), coarse.columns(), 0);
    Field rh = Field.filled(coarse.rows(), coarse.columns(), 0);
    double hours = hours(time);
    for (int i = 0; i < coarse.cells(); i++) {
      int row = i / coarse.columns();
      Vector place =
          simulationGrid.place((row - 1) * NWP_CELLS, (i % coarse.columns() - 1) * NWP_CELLS);
      Vector wind = air.wind(place, hours);
      u.values()[i] = hundredths(wind.east());
      v.values()[i] = hundredths(wind.north());
      rh.values()[i] = hundredths(air.humidity(place, hours));
    }
    return List.of(
        new NwpField(NwpVariable.U, 0, time, coarse, u),
        new NwpField(NwpVariable.V, 0, time, coarse, v),
        new NwpField(NwpVariable.RH, 0, time, coarse, rh));
  }

  private double hours(Instant time) {
    return Duration.between(start, time).toMillis() / 3_600_000.0;
  }

  private static float hundredths(double value) {
    return Math.round(value * 100) / 100f;
  }
}
