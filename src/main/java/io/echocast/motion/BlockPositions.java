package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.BilinearStencil;
import io.echocast.grid.interpolation.BilinearUpsampler;
import java.util.List;

/** A position on the radar grid, in cells, for each block of a patch. */
public record BlockPositions(float[] rows, float[] columns) {
  /** The departure points. */
  public static BlockPositions of(Trajectories paths) {
    BlockPositions positions =
        new BlockPositions(new float[paths.blocks()], new float[paths.blocks()]);
    for (int i = 0; i < positions.rows.length; i++) {
      positions.rows[i] = paths.departureRow(i);
      positions.columns[i] = paths.departureColumn(i);
    }
    return positions;
  }

  /**
   * A bilinear sampler at these positions, for fields shaped like {@code blocks}. It gives NaN
   * outside their coverage.
   */
  public BilinearStencil on(Field blocks) {
    return BilinearStencil.on(blocks, Trajectories.BLOCK, rows, columns, false);
  }

  /** Like {@link #on}, but a position outside the grid is moved to the nearest edge. */
  public BilinearStencil nearestOn(Field blocks) {
    return BilinearStencil.on(blocks, Trajectories.BLOCK, rows, columns, true);
  }

  /** The positions that lie the fraction {@code share} of the way to {@code other}. */
  public BlockPositions towards(BlockPositions other, float share) {
    BlockPositions between = new BlockPositions(new float[rows.length], new float[rows.length]);
    BilinearUpsampler.mix(rows, other.rows, share, between.rows);
    BilinearUpsampler.mix(columns, other.columns, share, between.columns);
    return between;
  }

  /**
   * The direction to the other positions, as components along a patch's rows and columns. Its
   * length falls to zero for positions that are only a few cells apart.
   */
  public List<float[]> headings(BlockPositions other, Patch patch) {
    float[] down = new float[rows.length];
    float[] right = new float[rows.length];
    float southDown = patch.rowsOf(1, 0);
    float eastDown = patch.rowsOf(0, 1);
    float southRight = patch.columnsOf(1, 0);
    float eastRight = patch.columnsOf(0, 1);
    for (int i = 0; i < down.length; i++) {
      float south = other.rows[i] - rows[i];
      float east = other.columns[i] - columns[i];
      float shrink = 1 / (3 * (float) Math.sqrt(south * south + east * east + 64));
      down[i] = (south * southDown + east * eastDown) * shrink;
      right[i] = (south * southRight + east * eastRight) * shrink;
    }
    return List.of(down, right);
  }

  /**
   * The distances to the other positions, scaled to between 0 and 1. A distance of {@code half}
   * cells gives 0.5.
   */
  public float[] distances(BlockPositions other, float half) {
    float[] values = new float[rows.length];
    for (int i = 0; i < values.length; i++) {
      float down = rows[i] - other.rows[i];
      float right = columns[i] - other.columns[i];
      float distance = (float) Math.sqrt(down * down + right * right);
      values[i] = distance / (distance + half);
    }
    return values;
  }
}
