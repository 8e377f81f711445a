package io.echocast.forecast.preparation;

import io.echocast.grid.Field;
import io.echocast.motion.Advection;
import io.echocast.motion.LucasKanade;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * Detects a radar failure that was stored as "no echo". Decaying rain leaves weak echo for a while,
 * so rain that is broad or strong does not fall to exactly 0 dBZ in one step. The longer the step,
 * the more rain can really die out within it.
 */
public final class RadarDropout {
  /** The warning on an input whose latest frames are empty, and should not be. */
  public static final String ALL_ECHO_VANISHED =
      "All echo vanished at once in the latest frames. If the radar failed, this forecast of no"
          + " rain is wrong: send the frames before the failure.";

  private static final double BLOCK_METRES = 12_000;
  private static final int LEAST_BLOCK = 6;
  private static final float RAIN_DBZ = 20;
  private static final float ECHO_DBZ = 10;

  /** This many blocks of rain do not die out in {@link #BASE_MINUTES}. */
  private static final int LEAST_BLOCKS = 4;

  private static final double BASE_MINUTES = 6;

  /** How fast a shower can weaken, in dB a minute. */
  private static final double DECAY = 2;

  /** The smallest storm core whose loss makes an empty frame suspect, in square metres. */
  private static final double LEAST_CORE = 10e6;

  private final int block;
  private final double cellArea;

  /** The rain that is too broad to die in a step, in blocks. */
  private final double broadBlocks;

  /** The rain that is too strong for {@link #LEAST_BLOCKS} of it to die in a step. */
  private final float strongDbz;

  /** For cells with a side of {@code resolution} metres, and frames {@code step} apart. */
  public RadarDropout(double resolution, Duration step) {
    block = Math.max(LEAST_BLOCK, (int) Math.min(64, BLOCK_METRES / resolution));
    cellArea = resolution * resolution;
    double minutes = Math.max(BASE_MINUTES, step.toSeconds() / 60.0);
    broadBlocks = LEAST_BLOCKS * Math.pow(minutes / BASE_MINUTES, 2);
    strongDbz = (float) (RAIN_DBZ + DECAY * (minutes - BASE_MINUTES));
  }

  /** Whether any cell of a frame has echo. */
  public static boolean hasEcho(Field frame) {
    for (float value : frame.values()) {
      if (value > 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a frame with no echo at all is more likely a failure than a dry sky. Rain that the
   * motion carries out of the coverage does not count.
   *
   * @param before the one or two frames before it, oldest first
   */
  public boolean isSuspect(Field empty, List<Field> before) {
    Field last = before.get(before.size() - 1);
    return lostTooMuch(empty, last)
        && (before.size() < 2
            || lostTooMuch(empty, Advection.advect(last, LucasKanade.estimate(before), 1)));
  }

  /**
   * Whether an empty frame has lost broad rain, a storm's core, or echo over half of its coverage.
   * A whole frame without echo is rare, so less evidence is needed than for a part of one.
   */
  boolean lostTooMuch(Field empty, Field expected) {
    int covered = 0;
    int echo = 0;
    int core = 0;
    for (int i = 0; i < empty.values().length; i++) {
      float dbz = expected.values()[i];
      if (empty.values()[i] == 0 && !Float.isNaN(dbz)) {
        covered++;
        echo += dbz >= ECHO_DBZ ? 1 : 0;
        core += dbz >= strongDbz + 10 ? 1 : 0;
      }
    }
    return 2 * echo > covered || core * cellArea >= LEAST_CORE || !cells(empty, expected).isEmpty();
  }

  /**
   * The cells of {@code frame} that have dropped out. If enough blocks have no echo where mostly
   * rain was expected, these are all the connected cells that are dry but were expected to have
   * echo.
   */
  BitSet cells(Field frame, Field expected) {
    Deque<Integer> open = emptyBlocks(frame, expected);
    BitSet lost = new BitSet();
    if (open.size() < LEAST_BLOCKS
        || (open.size() < broadBlocks
            && emptyBlocks(frame, expected, strongDbz).size() < LEAST_BLOCKS)) {
      return lost;
    }
    int columns = frame.columns();
    while (!open.isEmpty()) {
      int at = open.remove();
      int column = at % columns;
      for (int next :
          new int[] {
            at - columns, at + columns, column > 0 ? at - 1 : at, column < columns - 1 ? at + 1 : at
          }) {
        if (next >= 0
            && next < frame.values().length
            && !lost.get(next)
            && frame.values()[next] == 0
            && expected.values()[next] > 0) {
          lost.set(next);
          open.add(next);
        }
      }
    }
    return lost;
  }

  /** The side of a block, in cells. */
  int block() {
    return block;
  }

  /** One cell of each block that has no echo, although mostly rain was expected. */
  Deque<Integer> emptyBlocks(Field frame, Field expected) {
    return emptyBlocks(frame, expected, RAIN_DBZ);
  }

  /** One cell of each block that has no echo, although most of it was expected to reach a level. */
  private Deque<Integer> emptyBlocks(Field frame, Field expected, float dbz) {
    Deque<Integer> seeds = new ArrayDeque<>();
    for (int top = 0; top + block <= frame.rows(); top += block) {
      for (int left = 0; left + block <= frame.columns(); left += block) {
        int seed = seed(frame, expected, dbz, top, left);
        if (seed >= 0) {
          seeds.add(seed);
        }
      }
    }
    return seeds;
  }

  private int seed(Field frame, Field expected, float dbz, int top, int left) {
    int rainy = 0;
    int seed = -1;
    for (int row = top; row < top + block; row++) {
      if (2 * (rainy + (top + block - row) * block) <= block * block) {
        return -1;
      }
      for (int at = row * frame.columns() + left, end = at + block; at < end; at++) {
        if (frame.values()[at] != 0) {
          return -1;
        }
        if (expected.values()[at] >= dbz) {
          rainy++;
          seed = at;
        }
      }
    }
    return 2 * rainy > block * block ? seed : -1;
  }
}
