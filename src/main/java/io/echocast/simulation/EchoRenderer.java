package io.echocast.simulation;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * Draws what the radar sees: stratiform rain where the air favours it, convective cells, and
 * texture on both.
 */
final class EchoRenderer {
  /** Slowly varying quantities are worked out once every so many cells. */
  private static final int NODE = 4;

  /** The wind would stretch the texture into threads, so it is renewed this often. */
  private static final double TEXTURE_RENEWAL_HOURS = 2;

  private static final float WEAKEST_DBZ = 5;
  private static final double[] SIZES_KM = {26, 11, 4.5, 1.8};
  private static final double[] LIFETIMES_HOURS = {3, 1.5, 0.7, 0.3};

  private final long seed;
  private final Atmosphere air;
  private final SimulationGrid simulationGrid;
  private final ConvectiveCells cells;
  private final float stratiform;

  EchoRenderer(SplittableRandom random, Atmosphere air, SimulationGrid simulationGrid) {
    this.seed = random.nextLong();
    this.air = air;
    this.simulationGrid = simulationGrid;
    double convective = random.nextDouble();
    cells = new ConvectiveCells(random.nextLong(), air, simulationGrid, 20 + 9 * convective);
    stratiform = (float) (11 - 14 * convective);
  }

  Field draw(double hours) {
    Field rainPotential = nodes(place -> air.rainPotential(place, hours));
    long number = (long) Math.floor(hours / TEXTURE_RENEWAL_HOURS);
    double turn = (hours / TEXTURE_RENEWAL_HOURS - number) * Math.PI / 2;
    AdvectedTexture[] textures = {
      texture(number, hours, Math.cos(turn)), texture(number + 1, hours, Math.sin(turn))
    };
    float[] dbz = cells.draw(hours);
    for (int i = 0; i < dbz.length; i++) {
      int row = i / simulationGrid.columns();
      float down = (float) row / NODE;
      float across = (float) (i % simulationGrid.columns()) / NODE;
      float layer = stratiform + 17 * rainPotential.sample(down, across);
      if (Math.max(layer, dbz[i]) < -14) {
        dbz[i] = 0;
        continue;
      }
      float broad = 0;
      float fine = 0;
      for (AdvectedTexture texture : textures) {
        float x = texture.east().sample(down, across);
        float y = texture.north().sample(down, across);
        RainTexture[] scales = texture.scales();
        broad += texture.weight() * (3.2f * scales[0].at(x, y) + 2.6f * scales[1].at(x, y));
        fine += texture.weight() * (2.0f * scales[2].at(x, y) + 1.3f * scales[3].at(x, y));
      }
      dbz[i] =
          echo(capStratiform(layer + 0.6f * broad) + 0.4f * broad, dbz[i] + 0.4f * broad, fine);
    }
    return new Field(simulationGrid.rows(), simulationGrid.columns(), dbz);
  }

  /** Keeps stratiform rain below 36 dBZ, however favourable the air is. */
  private static float capStratiform(float dbz) {
    return dbz < 16 ? dbz : 16 + 20 * (dbz - 16) / (float) Math.sqrt(400 + (dbz - 16) * (dbz - 16));
  }

  private static float echo(float layer, float cell, float texture) {
    // Near the sum of the two in linear units: 3 dB above either where they are equal.
    float overlap = Math.max(0, 1 - Math.abs(layer - cell) / 16);
    float dbz = Math.max(layer, cell) + 3 * overlap * overlap + texture;
    return dbz < WEAKEST_DBZ ? 0 : Math.min(Math.round(dbz * 2) / 2f, Frame.MAX_DBZ);
  }

  /** A texture, and where each node's air was when that texture was new. */
  private record AdvectedTexture(Field east, Field north, RainTexture[] scales, float weight) {}

  private AdvectedTexture texture(long number, double hours, double weight) {
    RainTexture[] scales = new RainTexture[SIZES_KM.length];
    for (int i = 0; i < scales.length; i++) {
      scales[i] =
          new RainTexture(Seeds.of(seed, number, i), SIZES_KM[i], LIFETIMES_HOURS[i], hours);
    }
    double laid = number * TEXTURE_RENEWAL_HOURS;
    return new AdvectedTexture(
        nodes(place -> air.carry(place, hours, laid).east()),
        nodes(place -> air.carry(place, hours, laid).north()),
        scales,
        (float) weight);
  }

  private Field nodes(ToDoubleFunction<Vector> quantity) {
    int rows = simulationGrid.rows() / NODE + 2;
    int columns = simulationGrid.columns() / NODE + 2;
    float[] values = new float[rows * columns];
    for (int i = 0; i < values.length; i++) {
      int row = i / columns;
      values[i] =
          (float) quantity.applyAsDouble(simulationGrid.place(row * NODE, i % columns * NODE));
    }
    return new Field(rows, columns, values);
  }
}
