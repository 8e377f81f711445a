package io.echocast.forecast.preparation;

import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.motion.Advection;
import io.echocast.motion.LucasKanade;
import io.echocast.motion.MotionField;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Tells cheaply that a suspected drop-out is only rain that has moved on. It tracks the echo around
 * the suspect blocks alone, in three neighbouring frames.
 */
final class LocalMotionCheck {
  private static final int FRAMES = 3;

  /** The side of a tile, and its margin for tracking, in cells. Both are rounded up to blocks. */
  private static final int TILE = 64;

  private static final int MARGIN = 40;

  /** The rain's moved edge is looked at this many blocks beyond a tile. */
  private static final int EDGE_BLOCKS = 1;

  /** It leaves the decision to the whole grid's motion from this many unexplained blocks. */
  private static final int DOUBTFUL_BLOCKS = 2;

  private final RadarDropout detector;

  /** What is left of the cells that may be tracked, counted in every frame. */
  private long allowance;

  /** All checks together track at most half as much as a check of the whole grid would. */
  LocalMotionCheck(RadarDropout detector, Collection<Field> frames) {
    this.detector = detector;
    allowance = frames.stream().mapToLong(frame -> frame.values().length).sum() / 2;
  }

  /**
   * Whether the motion explains the rain that a slot's frame has lost since an earlier one. False
   * if that is in doubt, or would take too long to tell.
   */
  boolean explains(
      NavigableMap<Integer, Field> frames, int slot, Map.Entry<Integer, Field> before) {
    Field own = Objects.requireNonNull(frames.get(slot));
    List<Field> neighbours = neighbours(frames, slot);
    int block = detector.block();
    int side = (TILE + block - 1) / block * block;
    int margin = (MARGIN + block - 1) / block * block;
    List<GridWindow> tiles =
        detector.emptyBlocks(own, before.getValue()).stream()
            .map(
                cell ->
                    new GridWindow(
                        cell / own.columns() / side * side,
                        cell % own.columns() / side * side,
                        side,
                        side))
            .distinct()
            .toList();
    allowance -= FRAMES * tiles.stream().mapToLong(tile -> grown(tile, margin, own).cells()).sum();
    if (allowance < 0 || neighbours.isEmpty()) {
      return false;
    }
    int unexplained = 0;
    for (GridWindow tile : tiles) {
      GridWindow window = grown(tile, margin, own);
      GridWindow judged = grown(tile, EDGE_BLOCKS * block, own);
      MotionField motion = LucasKanade.estimate(neighbours.stream().map(window::cut).toList());
      Field moved = Advection.advect(window.cut(before.getValue()), motion, slot - before.getKey());
      // Air from beyond the window is not known, and so explains nothing.
      Field expected = judged.cut(before.getValue());
      Field inside = Field.filled(judged.rows(), judged.columns(), 0);
      judged.copy(window, moved, inside);
      for (int i = 0; i < inside.values().length; i++) {
        if (!Float.isNaN(inside.values()[i])) {
          expected.values()[i] = inside.values()[i];
        }
      }
      unexplained += detector.emptyBlocks(judged.cut(own), expected).size();
      if (unexplained >= DOUBTFUL_BLOCKS) {
        return false;
      }
    }
    return true;
  }

  /** Consecutive frames just before a slot, else just after it. Its own may be faulty. */
  private static List<Field> neighbours(NavigableMap<Integer, Field> frames, int slot) {
    return Stream.of(slot - FRAMES, slot + 1)
        .map(first -> List.copyOf(frames.subMap(first, first + FRAMES).values()))
        .filter(run -> run.size() == FRAMES)
        .findFirst()
        .orElse(List.of());
  }

  private static GridWindow grown(GridWindow tile, int margin, Field field) {
    return new GridWindow(
            tile.row() - margin,
            tile.column() - margin,
            tile.rows() + 2 * margin,
            tile.columns() + 2 * margin)
        .intersection(new GridWindow(0, 0, field.rows(), field.columns()))
        .orElseThrow();
  }
}
