package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Observations;
import io.echocast.grid.Smoothing;
import io.echocast.motion.LucasKanade;
import io.echocast.motion.MotionField;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Encoder;
import io.echocast.nets.NwpInputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * One input, prepared once for the networks: its motion, and its echo taken apart by scale.
 * Training and serving both cut their patches from this, so they cannot drift apart. Echo is in
 * units of 70 dBZ here. "Blocks" are fields at a quarter of the resolution.
 */
public final class Scene {
  /**
   * The latest frame, by scale.
   *
   * @param fine what a blur of one cell removes
   * @param middle what a blur of three cells removes besides
   * @param smooth the rest, in blocks
   * @param mean each block's mean
   * @param peak each block's maximum
   * @param wide the blocks blurred over 12 cells, reaching past the coverage
   */
  record Latest(Field fine, Field middle, Field smooth, Field mean, Field peak, Field wide) {}

  /**
   * What stays in place while the air moves: rain on hills, a blocked beam.
   *
   * @param mean the mean of the frames, in blocks
   * @param texture that mean's fine structure, at full resolution
   * @param growth the mean change of the air that passes each block, a step
   */
  record Standing(Field mean, Field texture, Field growth) {}

  final LucasKanade.Flow flow;
  final Latest latest;
  final Standing standing;
  final SceneWeather weather;
  private final List<Field> halves;

  /** With {@code aligned} false nothing is moved, as in the paper. */
  public Scene(Observations input, NwpInputs inputs, boolean aligned) {
    List<Field> frames = input.radar().fields();
    MotionField still = MotionField.uniform(0, 0);
    flow = aligned ? SteeringWind.track(input) : new LucasKanade.Flow(still, still);
    halves = frames.parallelStream().map(frame -> scaled(Smoothing.halve(frame))).toList();
    latest = latest(input.radar().latest().dbz());
    Field mean = scaled(meanOf(frames));
    standing = new Standing(blocks(mean), minus(mean, Smoothing.localMean(mean, 2)), growth());
    weather = new SceneWeather(input, inputs);
  }

  /** The motion that the echo follows. */
  public MotionField motion() {
    return flow.cells();
  }

  /** The mean echo in dBZ around a position, or around the nearest one on the grid. */
  public float echoNear(float row, float column) {
    return Frame.MAX_DBZ * latest.wide.sampleClamped(block(row), block(column));
  }

  /** The past over a patch, each frame moved to the time of the latest. */
  public Encoder.Input past(Patch patch) {
    List<List<float[]>> radar = new ArrayList<>();
    List<List<float[]>> nwp = new ArrayList<>();
    Trajectories inPlace = Trajectories.start(patch, motion());
    Trajectories path = inPlace;
    for (int frame = halves.size() - 1; frame >= 0; frame--) {
      float[] aligned = path.carry(halves.get(frame), 2).values();
      float[] known = known(aligned);
      radar.add(
          List.of(zeroed(aligned), known, zeroed(inPlace.carry(halves.get(frame), 2).values())));
      if (!weather.isEmpty()) {
        nwp.add(weather.planes(frame, Places.of(path), patch));
      }
      path = path.back(1);
    }
    Collections.reverse(radar);
    Collections.reverse(nwp);
    return new Encoder.Input(patch.rows(), patch.columns(), radar, nwp);
  }

  /** The air over a patch at the time of the latest frame, to be followed lead by lead. */
  public Arrival arrival(Patch patch) {
    return new Arrival(this, patch);
  }

  /** A position in cells as one in blocks. */
  static float block(float cell) {
    return (cell + 0.5f) / Trajectories.BLOCK - 0.5f;
  }

  static float[] known(float[] values) {
    float[] known = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      known[i] = Float.isNaN(values[i]) ? 0 : 1;
    }
    return known;
  }

  /** The same array, with 0 for no data. */
  static float[] zeroed(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isNaN(values[i]) ? 0 : values[i];
    }
    return values;
  }

  private static Latest latest(Field dbz) {
    Field echo = scaled(new Field(dbz.rows(), dbz.columns(), dbz.values().clone()));
    Field fine = minus(echo, Smoothing.localMean(echo, 1));
    Field rough = minus(echo, Smoothing.localMean(echo, 3));
    Field mean = blocks(echo);
    float[] peak = mean.values().clone();
    for (int r = 0; r < echo.rows(); r++) {
      for (int c = 0; c < echo.columns(); c++) {
        int block = r / Trajectories.BLOCK * mean.columns() + c / Trajectories.BLOCK;
        if (echo.at(r, c) > peak[block]) {
          peak[block] = echo.at(r, c);
        }
      }
    }
    return new Latest(
        fine,
        minus(rough, fine),
        blocks(minus(echo, rough)),
        mean,
        new Field(mean.rows(), mean.columns(), peak),
        Smoothing.localMean(mean, 3));
  }

  private Field growth() {
    List<Field> blocks = halves.stream().map(Smoothing::halve).toList();
    Field first = blocks.get(0);
    Trajectories step =
        Trajectories.start(
                Patch.tile(
                    0, 0, first.rows() * Trajectories.BLOCK, first.columns() * Trajectories.BLOCK),
                motion())
            .back(1);
    List<Field> changes = new ArrayList<>();
    for (int k = 1; k < blocks.size(); k++) {
      changes.add(minus(blocks.get(k), step.carry(blocks.get(k - 1), Trajectories.BLOCK)));
    }
    return Smoothing.blur(meanOf(changes), 1.5);
  }

  private static Field meanOf(List<Field> fields) {
    float[] sum = new float[fields.get(0).values().length];
    float[] count = new float[sum.length];
    for (Field field : fields) {
      float[] values = field.values();
      for (int i = 0; i < sum.length; i++) {
        if (!Float.isNaN(values[i])) {
          sum[i] += values[i];
          count[i]++;
        }
      }
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] /= count[i];
    }
    return new Field(fields.get(0).rows(), fields.get(0).columns(), sum);
  }

  private static Field minus(Field a, Field b) {
    float[] difference = Arrays.copyOf(a.values(), a.values().length);
    for (int i = 0; i < difference.length; i++) {
      difference[i] -= b.values()[i];
    }
    return new Field(a.rows(), a.columns(), difference);
  }

  private static Field blocks(Field field) {
    return Smoothing.halve(Smoothing.halve(field));
  }

  /** The same field, from dBZ to the networks' units. */
  private static Field scaled(Field dbz) {
    for (int i = 0; i < dbz.values().length; i++) {
      dbz.values()[i] /= Frame.MAX_DBZ;
    }
    return dbz;
  }
}
