package io.echocast.forecast.mrconvlstm;

import static io.echocast.forecast.mrconvlstm.ProbabilityMatching.SQUARE;

import io.echocast.forecast.Tile;
import io.echocast.forecast.Tile.Box;
import io.echocast.forecast.mrconvlstm.WetMask.SquareKind;
import io.echocast.nets.mrconvlstm.Encoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The tiles of a grid, laid around its rain. No two cores overlap, and together they hold every
 * cell that the radar covers.
 *
 * @param wet those that the networks forecast
 * @param dry those that stay dry
 */
record Tiling(List<Tile> wet, List<Tile> dry) {
  /** Starting a tile takes about as long as forecasting this many cells. */
  private static final long START = 160 * 160;

  /**
   * Tiles fitted to the rain are used only if they cost less than this share of a regular tiling.
   * Convolutions are compiled anew for each tile size, and a regular tiling has the same sizes in
   * every forecast.
   */
  private static final double WORTHWHILE = 0.85;

  /** No core is much over {@code largest} cells a side. */
  static Tiling of(WetMask wetMask, int largest) {
    Planner planner = new Planner(wetMask, largest);
    List<Box> even =
        Tile.cover(wetMask.rows(), wetMask.columns(), largest).stream()
            .map(Tile::core)
            .filter(core -> !planner.fitted(core).isEmpty())
            .toList();
    List<Box> fitted = planner.plan(new Box(0, 0, wetMask.rows(), wetMask.columns()));
    List<Box> cores = planner.cost(fitted) < WORTHWHILE * planner.cost(even) ? fitted : even;
    return new Tiling(
        cores.stream()
            .map(core -> new Tile(core, core.padded(wetMask.rows(), wetMask.columns())))
            .toList(),
        rest(wetMask, cores));
  }

  /** The covered squares outside these cores, as runs along each row of squares. */
  private static List<Tile> rest(WetMask wetMask, List<Box> cores) {
    List<Tile> runs = new ArrayList<>();
    for (int top = 0; top < wetMask.rows(); top += SQUARE) {
      for (int left = 0; left < wetMask.columns(); left += SQUARE) {
        int right = left;
        while (right < wetMask.columns() && isLeft(wetMask, cores, top, right)) {
          right += SQUARE;
        }
        if (right > left) {
          Box run =
              new Box(
                  top,
                  left,
                  Math.min(top + SQUARE, wetMask.rows()),
                  Math.min(right, wetMask.columns()));
          runs.add(new Tile(run, run.padded(Encoder.STRIDE, wetMask.rows(), wetMask.columns())));
          left = right;
        }
      }
    }
    return runs;
  }

  private static boolean isLeft(WetMask wetMask, List<Box> cores, int top, int left) {
    return wetMask.squares()[top / SQUARE][left / SQUARE] != SquareKind.NOTHING
        && cores.stream().noneMatch(core -> core.holds(top, left));
  }

  /** Cuts boxes in two, and shrinks the parts to their rain, for as long as that saves work. */
  private record Planner(WetMask wetMask, int largest) {
    List<Box> plan(Box within) {
      List<Box> whole = fitted(within);
      if (whole.isEmpty()) {
        return whole;
      }
      Box box = whole.get(0);
      List<List<Box>> cuts = new ArrayList<>();
      for (int row = box.top() + 2 * SQUARE; row < box.bottom(); row += 2 * SQUARE) {
        cuts.add(fitted(box.aboveAndBelow(row)));
      }
      for (int column = box.left() + 2 * SQUARE; column < box.right(); column += 2 * SQUARE) {
        cuts.add(fitted(box.leftAndRight(column)));
      }
      List<Box> parts = cuts.stream().min(Comparator.comparingLong(this::cost)).orElse(whole);
      if (cost(parts) >= cost(whole)) {
        if (box.rows() > largest) {
          parts = box.aboveAndBelow(box.top() + Tile.side(box.rows(), largest));
        } else if (box.columns() > largest) {
          parts = box.leftAndRight(box.left() + Tile.side(box.columns(), largest));
        } else {
          return whole;
        }
      }
      return parts.stream().flatMap(part -> plan(part).stream()).toList();
    }

    /**
     * The number of cells that the networks would process, after any box that is too large is cut
     * into equal tiles.
     */
    long cost(List<Box> boxes) {
      long cells = 0;
      for (Box box : boxes) {
        Box padded = box.padded(wetMask.rows(), wetMask.columns());
        long rowCuts = (box.rows() - 1L) / largest;
        long columnCuts = (box.columns() - 1L) / largest;
        cells +=
            (padded.rows() + 2 * Tile.MARGIN * rowCuts)
                    * (padded.columns() + 2 * Tile.MARGIN * columnCuts)
                + START * (rowCuts + 1) * (columnCuts + 1);
      }
      return cells;
    }

    private List<Box> fitted(List<Box> boxes) {
      return boxes.stream().flatMap(box -> fitted(box).stream()).toList();
    }

    /**
     * Shrinks a box to the squares in it that the networks must forecast. Empty if there are none.
     */
    List<Box> fitted(Box box) {
      int top = box.bottom();
      int left = box.right();
      int bottom = box.top();
      int right = box.left();
      for (int r = box.top(); r < box.bottom(); r += SQUARE) {
        SquareKind[] row = wetMask.squares()[r / SQUARE];
        for (int c = box.left(); c < box.right(); c += SQUARE) {
          if (row[c / SQUARE] == SquareKind.NETWORK) {
            top = Math.min(top, r);
            left = Math.min(left, c);
            bottom = Math.min(r + SQUARE, box.bottom());
            right = Math.max(right, Math.min(c + SQUARE, box.right()));
          }
        }
      }
      return top < bottom ? List.of(new Box(top, left, bottom, right)) : List.of();
    }
  }
}
