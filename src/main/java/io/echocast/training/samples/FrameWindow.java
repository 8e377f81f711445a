package io.echocast.training.samples;

import static io.echocast.grid.input.RadarSequence.INPUTS;
import static io.echocast.grid.input.RadarSequence.LEADS;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Ten frames of an event and up to twenty that followed, for networks that take them as they are.
 */
public record FrameWindow(Augmentation augmentation, List<FrameCache.Packed> frames) {
  /** A crop is centred on echo of this many dBZ, if a few tries find any. */
  private static final float WET = 15;

  private static final int TRIES = 12;

  /** One crop in so many is placed anywhere, so that a network learns to leave a dry sky dry. */
  private static final int ANYWHERE = 5;

  /**
   * Thirty squares of dBZ end to end, flipped and turned at random, with NaN for no data. Only the
   * past has a say in the place: choosing by the outcome would teach growth.
   */
  public float[] crop(int side, SplittableRandom random) {
    int row;
    int column;
    int tries = random.nextInt(ANYWHERE) == 0 ? 1 : TRIES;
    do {
      row = random.nextInt(augmentation.rows());
      column = random.nextInt(augmentation.columns());
    } while (--tries > 0 && !(augmentation.at(frames.get(INPUTS - 1), row, column) >= WET));
    int top = Math.max(0, Math.min(row - side / 2, augmentation.rows() - side));
    int left = Math.max(0, Math.min(column - side / 2, augmentation.columns() - side));
    boolean up = random.nextBoolean();
    boolean back = random.nextBoolean();
    boolean turned = random.nextBoolean();
    float[] dbz = new float[(INPUTS + LEADS) * side * side];
    int at = 0;
    for (FrameCache.Packed frame : frames) {
      for (int i = 0; i < side; i++) {
        for (int j = 0; j < side; j++) {
          int r = turned ? j : i;
          int c = turned ? i : j;
          dbz[at++] =
              augmentation.at(
                  frame, top + (up ? side - 1 - r : r), left + (back ? side - 1 - c : c));
        }
      }
    }
    Arrays.fill(dbz, at, dbz.length, Float.NaN);
    return dbz;
  }
}
