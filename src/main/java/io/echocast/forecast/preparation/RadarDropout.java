package io.echocast.forecast.preparation;

import io.echocast.grid.Field;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/**
 * Finds a radar that dropped out of a mosaic which stores that as no echo. Rain that decays leaves
 * weak echo for a while; it does not go from widespread to exactly nothing in one step.
 */
final class RadarDropout {
  private static final double BLOCK_METRES = 12_000;
  private static final int LEAST_BLOCK = 6;
  private static final float RAIN_DBZ = 20;
  private static final int LEAST_BLOCKS = 4;

  private final int block;

  /** For cells with a side of {@code resolution} metres. */
  RadarDropout(double resolution) {
    block = Math.max(LEAST_BLOCK, (int) Math.min(64, BLOCK_METRES / resolution));
  }

  /**
   * The cells of {@code frame} that fell silent. They spread, through cells that are dry against
   * expectation, from at least four blocks that hold no echo though mostly rain was expected.
   */
  BitSet cells(Field frame, Field expected) {
    Deque<Integer> open = new ArrayDeque<>();
    int blocks = 0;
    for (int top = 0; top + block <= frame.rows(); top += block) {
      for (int left = 0; left + block <= frame.columns(); left += block) {
        int seed = seed(frame, expected, top, left);
        if (seed >= 0) {
          blocks++;
          open.add(seed);
        }
      }
    }
    BitSet lost = new BitSet();
    int columns = frame.columns();
    while (blocks >= LEAST_BLOCKS && !open.isEmpty()) {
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

  /** A cell of a block that fell silent, or -1. */
  private int seed(Field frame, Field expected, int top, int left) {
    int rainy = 0;
    int seed = -1;
    for (int row = top; row < top + block; row++) {
      for (int at = row * frame.columns() + left, end = at + block; at < end; at++) {
        if (frame.values()[at] != 0) {
          return -1;
        }
        if (expected.values()[at] >= RAIN_DBZ) {
          rainy++;
          seed = at;
        }
      }
    }
    return 2 * rainy > block * block ? seed : -1;
  }
}
