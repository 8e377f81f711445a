package io.echocast.motion;

import io.echocast.grid.Field;
import io.echocast.grid.interpolation.Smoothing;
import java.util.ArrayList;
import java.util.List;

/**
 * Dense pyramidal optical flow (Lucas and Kanade, 1981), giving one steady motion for a sequence of
 * frames. The normal equations are summed over the frame pairs and smoothed widely, so that dry
 * cells take their neighbours' motion. Far from any echo the result is the prior motion.
 */
public final class LucasKanade {
  /** The side of the block that one motion vector stands for, in cells. */
  public static final int BLOCK = 16;

  /**
   * At this cell size, in radar cells, an image shows rain systems but no longer single storm
   * cells.
   */
  private static final int SYSTEM_SCALE = 8;

  /** Echo under this many dBZ is often clutter or noise, and gets a quarter of the weight. */
  private static final float FAINT = 12;

  /**
   * The motion of one sequence at two scales. They differ where new cells keep forming on one flank
   * of a system, or over hills.
   *
   * @param cells the motion of the finest features, mainly from the latest frames
   * @param systems the motion of features about 30 cells across, over a longer time
   */
  public record Flow(MotionField cells, MotionField systems) {}

  private LucasKanade() {}

  /** The motion through frames in dBZ, oldest first. It is zero where there is nothing to track. */
  public static MotionField estimate(List<Field> frames) {
    return track(frames, MotionField.uniform(0, 0)).cells();
  }

  /** The motion through frames in dBZ, and {@code prior} where there is nothing to track. */
  public static Flow track(List<Field> frames, MotionField prior) {
    return trackHalved(frames.parallelStream().map(Smoothing::halve).toList(), prior);
  }

  /** Like {@link #track}, for frames already reduced by {@link Smoothing#halve}. */
  public static Flow trackHalved(List<Field> frames, MotionField prior) {
    int rows = (2 * frames.get(0).rows() + BLOCK - 1) / BLOCK;
    int columns = (2 * frames.get(0).columns() + BLOCK - 1) / BLOCK;
    MotionField first = prior.onBlocks(BLOCK, rows, columns);
    List<List<Field>> pyramids = frames.parallelStream().map(LucasKanade::pyramid).toList();
    MotionField motion = first;
    MotionField systems = null;
    for (int level = pyramids.get(0).size() - 1; level >= 0; level--) {
      int at = level;
      List<Field> images = pyramids.stream().map(pyramid -> pyramid.get(at)).toList();
      int scale = 2 << level;
      boolean coarse = scale >= SYSTEM_SCALE;
      for (int round = 0; round < (level == 0 ? 2 : 3); round++) {
        // The last round compares frames two steps apart, which halves the error of a speed.
        int lag = level == 0 && round == 1 && frames.size() > 3 ? 2 : 1;
        FlowEquations equations = new FlowEquations(rows, columns, coarse ? 0.8f : 0.5f);
        equations.addPairs(images, scale, lag, motion);
        motion = equations.solve(first, Math.max(0.85, 3.0 * scale / BLOCK));
      }
      systems = coarse ? motion : systems;
    }
    return new Flow(motion, systems == null ? motion : systems);
  }

  /**
   * The image pyramid of a frame: half resolution, a quarter and so on, until the image is too
   * small to track.
   */
  static List<Field> pyramid(Field half) {
    List<Field> levels = new ArrayList<>();
    Field level = new Field(half.rows(), half.columns(), half.values().clone());
    float[] dbz = level.values();
    for (int i = 0; i < dbz.length; i++) {
      dbz[i] = dbz[i] < FAINT ? FAINT + (dbz[i] - FAINT) / 4 : dbz[i];
    }
    do {
      levels.add(soften(level));
      level = Smoothing.halve(level);
    } while (levels.size() < 4 && Math.min(level.rows(), level.columns()) >= 8);
    return levels;
  }

  private static Field soften(Field image) {
    Field soft = Smoothing.localMean(image, 1.3);
    for (int i = 0; i < soft.values().length; i++) {
      if (Float.isNaN(image.values()[i])) {
        soft.values()[i] = Float.NaN;
      }
    }
    return soft;
  }
}
