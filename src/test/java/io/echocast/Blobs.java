package io.echocast;

import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.simulation.SimulatedStorm;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Made-up echo whose every value is known. */
public final class Blobs {
  public static final Duration STEP = Duration.ofMinutes(6);

  private Blobs() {}

  /** A value for each position. */
  public interface Pattern {
    double at(double row, double column);
  }

  public static Field field(int rows, int columns, Pattern pattern) {
    float[] values = new float[rows * columns];
    for (int i = 0; i < values.length; i++) {
      int row = i / columns;
      values[i] = (float) pattern.at(row, i % columns);
    }
    return new Field(rows, columns, values);
  }

  /** One round storm of 50 dBZ, with no echo from 12 cells out. */
  public static Pattern storm(double row, double column) {
    return (r, c) ->
        Math.max(0, 50 - 50 * ((r - row) * (r - row) + (c - column) * (c - column)) / 144);
  }

  /** Showers everywhere. */
  public static Pattern showers(long seed) {
    double[] waves = new Random(seed).doubles(24, -0.25, 0.25).toArray();
    return (r, c) -> {
      double sum = 0;
      for (int k = 0; k < waves.length; k += 3) {
        sum += Math.sin(waves[k] * r + waves[k + 1] * c + 20 * waves[k + 2]);
      }
      return Math.max(0, Math.min(70, 15 + 7 * sum));
    };
  }

  /** A pattern that moves by so many cells a frame. */
  public static IntFunction<Field> moving(
      int rows, int columns, Pattern pattern, double down, double right) {
    return frame -> field(rows, columns, (r, c) -> pattern.at(r - frame * down, c - frame * right));
  }

  /** Frames 0 to 9, on a grid of 0.01 degree at the equator. */
  public static NowcastInput input(IntFunction<Field> frames) {
    List<Frame> ten =
        IntStream.range(0, RadarSequence.INPUTS)
            .mapToObj(k -> new Frame(Instant.EPOCH.plus(STEP.multipliedBy(k)), frames.apply(k)))
            .toList();
    Field first = ten.get(0).dbz();
    return NowcastInput.of(
        new RadarSequence(
            new Grid(Projection.LAT_LON, 10, 0.5, 0.01, 0.01, first.rows(), first.columns()),
            STEP,
            ten));
  }

  /** A simulated storm with its wind and humidity. */
  public static NowcastInput withWeather(SimulatedStorm storm) {
    return InputPreparation.prepare(
        storm.grid(),
        storm.frames(0, RadarSequence.INPUTS),
        storm.nwp(0, RadarSequence.INPUTS),
        List.of(),
        InputPreparation.Options.DEFAULT);
  }

  public static float max(Field field) {
    float max = 0;
    for (float value : field.values()) {
      max = value > max ? value : max;
    }
    return max;
  }
}
