package io.echocast.forecast.mrdcgan;

import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.interpolation.BilinearStencil;
import io.echocast.grid.interpolation.BilinearUpsampler;
import io.echocast.motion.MotionField;
import io.echocast.nets.mrdcgan.EncodedSequence;
import io.echocast.nets.mrdcgan.Generator;
import io.echocast.nets.mrdcgan.NetworkInput;
import io.echocast.nets.mrdcgan.NetworkInput.Bands;
import java.util.List;
import java.util.stream.Stream;

/**
 * One generator's forecast: the probability distribution of every cell at one lead, in the compact
 * form that {@link Generator} describes. It holds no PyTorch memory.
 *
 * @param planes the generator's output, at 1/8 of the resolution
 * @param way the way that the air has come, at the place where it arrives
 * @param velocity the last step of that way
 */
public record LeadDistribution(
    int lead, List<Field> planes, MotionField way, MotionField velocity, Bands bands) {
  /** The side of a cell of {@link #planes}, in radar cells. */
  public static final int SCALE = 8;

  /** Runs a lead's generator. */
  public static LeadDistribution of(EncodedSequence encoded, int lead, Bands bands) {
    EncodedSequence.Generated output = encoded.generate(lead);
    List<Field> motion = output.motion();
    return new LeadDistribution(
        lead,
        output.planes(),
        new MotionField(NetworkInput.BLOCK, motion.get(1), motion.get(0)),
        new MotionField(NetworkInput.BLOCK, motion.get(3), motion.get(2)),
        bands);
  }

  /** The scores of some cells of the padded grid. */
  public Field score(GridWindow cells) {
    Field score = Field.filled(cells.rows(), cells.columns(), 0);
    Rows rows = new Rows(cells.column(), cells.columns());
    for (int r = 0; r < cells.rows(); r++) {
      System.arraycopy(
          rows.score(cells.row() + r), 0, score.values(), r * cells.columns(), cells.columns());
    }
    return score;
  }

  /** The finest moving bands over some cells, carried along another way than the generator's. */
  List<Field> carriedBands(MotionField otherWay, int count, GridWindow cells) {
    Rows rows =
        new LeadDistribution(lead, planes, otherWay, velocity, bands)
        .new Rows(cells.column(), cells.columns());
    List<Field> carried =
        Stream.generate(() -> Field.filled(cells.rows(), cells.columns(), 0)).limit(count).toList();
    for (int r = 0; r < cells.rows(); r++) {
      rows.carry(cells.row() + r, count);
      for (int k = 0; k < count; k++) {
        System.arraycopy(
            rows.moved(k), 0, carried.get(k).values(), r * cells.columns(), cells.columns());
      }
    }
    return carried;
  }

  /** The planes over some cells whose bounds are multiples of {@link #SCALE}. */
  public List<Field> planes(GridWindow cells) {
    GridWindow blocks =
        new GridWindow(
            cells.row() / SCALE,
            cells.column() / SCALE,
            cells.rows() / SCALE,
            cells.columns() / SCALE);
    return planes.stream().map(blocks::cut).toList();
  }

  List<Field> thresholds() {
    return planes.subList(Generator.THRESHOLDS, Generator.PLANES);
  }

  /**
   * Computes scores a row at a time, for one thread. Training does the same in {@code logits_at}.
   */
  final class Rows {
    private final int first;
    private final BilinearUpsampler offset;
    private final List<BilinearUpsampler> gains;
    private final List<BilinearUpsampler> standing;
    private final BilinearUpsampler down;
    private final BilinearUpsampler right;
    private final BilinearStencil onFull;
    private final BilinearStencil onHalf;
    private final float[][] moved;
    private final float[] score;
    private final float[] copied;

    /** For {@code count} columns from {@code first} on. */
    Rows(int first, int count) {
      this.first = first;
      offset = new BilinearUpsampler(planes.get(Generator.OFFSET), SCALE, first, count);
      gains =
          planes.subList(Generator.GAINS, Generator.THRESHOLDS).stream()
              .map(plane -> new BilinearUpsampler(plane, SCALE, first, count))
              .toList();
      Field full = bands.moving().get(0);
      standing =
          bands.standing().stream()
              .map(band -> new BilinearUpsampler(band, full.rows() / band.rows(), first, count))
              .toList();
      down = new BilinearUpsampler(way.down(), NetworkInput.BLOCK, first, count);
      right = new BilinearUpsampler(way.right(), NetworkInput.BLOCK, first, count);
      onFull = new BilinearStencil(full.rows(), full.columns(), count);
      onHalf = new BilinearStencil(full.rows() / 2, full.columns() / 2, count);
      moved = new float[Bands.MOVING][count];
      score = new float[count];
      copied = new float[count];
    }

    /** A row's scores. The next call overwrites the array. */
    float[] score(int row) {
      carry(row, Bands.MOVING);
      System.arraycopy(offset.row(row), 0, score, 0, score.length);
      for (int k = 0; k < Bands.MOVING; k++) {
        addProducts(score, gains.get(k).row(row), moved[k]);
      }
      for (int k = 0; k < Bands.STANDING; k++) {
        addProducts(score, gains.get(Bands.MOVING + k).row(row), standing(k, row));
      }
      return score;
    }

    /** Reads so many of the moving bands at a row's departure points. */
    private void carry(int row, int count) {
      aim(onFull, row, 1, bands.moving().get(0));
      aim(onHalf, row, 2, bands.moving().get(1));
      for (int k = 0; k < count; k++) {
        (k == 0 ? onFull : onHalf).sample(bands.moving().get(k), moved[k]);
      }
    }

    private float[] standing(int band, int row) {
      Field plane = bands.standing().get(band);
      if (plane.columns() < bands.moving().get(0).columns()) {
        return standing.get(band).row(row);
      }
      System.arraycopy(plane.values(), row * plane.columns() + first, copied, 0, copied.length);
      return copied;
    }

    /** A moving band, at the departure points of the row that was last scored. */
    float[] moved(int band) {
      return moved[band];
    }

    /** The rows that the air of a row has come down. The next call overwrites the array. */
    float[] down(int row) {
      return down.row(row);
    }

    /** The columns that it has come to the right. */
    float[] right(int row) {
      return right.row(row);
    }

    /** Departure points beyond the grid move to its edge, where their gains are near 0. */
    private void aim(BilinearStencil stencil, int row, int scale, Field band) {
      float[] downs = down(row);
      float[] rights = right(row);
      float shrink = 1f / scale;
      float lastRow = Math.nextDown(band.rows() - 1f);
      float lastColumn = Math.nextDown(band.columns() - 1f);
      for (int c = 0; c < downs.length; c++) {
        float y = (row + 0.5f - downs[c]) * shrink - 0.5f;
        float x = (first + c + 0.5f - rights[c]) * shrink - 0.5f;
        stencil.rows()[c] = y < 0 ? 0 : y > lastRow ? lastRow : y;
        stencil.columns()[c] = x < 0 ? 0 : x > lastColumn ? lastColumn : x;
      }
      stencil.aim();
    }
  }

  /** Equal indices on all arrays let the JIT use vector instructions. */
  static void addProducts(float[] sum, float[] gains, float[] band) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += gains[i] * band[i];
    }
  }
}
