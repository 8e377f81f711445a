package io.echocast.products;

import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** Chooses the windows on which members are drawn for a set of catchments. */
final class CatchmentWindows {
  /** Catchments that are closer than this many cells are drawn in one call. */
  private static final int MAX_GAP = 32;

  private CatchmentWindows() {}

  /**
   * Windows that do not overlap, are each small enough for one call, and together hold every cell
   * of the catchments that the radar covers.
   */
  static List<GridWindow> of(Nowcast nowcast, List<CatchmentMask> masks, Members members) {
    List<GridWindow> tiles =
        masks.stream()
            .map(CatchmentMask::window)
            .reduce(GridWindow::union)
            .map(members::windows)
            .orElse(List.of());
    List<GridWindow> windows = new ArrayList<>();
    for (GridWindow tile : tiles) {
      List<GridWindow> merged = new ArrayList<>();
      for (CatchmentMask mask : masks) {
        mask.window()
            .intersection(tile)
            .flatMap(part -> coveredCells(mask, part, nowcast.latest().dbz()))
            .ifPresent(box -> merge(box, merged, nowcast.grid()));
      }
      windows.addAll(merged);
    }
    return windows;
  }

  /** The smallest box around the cells in {@code part} that are in the catchment and have data. */
  private static Optional<GridWindow> coveredCells(
      CatchmentMask mask, GridWindow part, Field latest) {
    IntSummaryStatistics rows = new IntSummaryStatistics();
    IntSummaryStatistics columns = new IntSummaryStatistics();
    for (int r = part.row(); r < part.row() + part.rows(); r++) {
      for (int c = part.column(); c < part.column() + part.columns(); c++) {
        if (mask.share(mask.window().index(r, c)) > 0 && !Float.isNaN(latest.at(r, c))) {
          rows.accept(r);
          columns.accept(c);
        }
      }
    }
    return rows.getCount() == 0
        ? Optional.empty()
        : Optional.of(
            new GridWindow(
                rows.getMin(),
                columns.getMin(),
                rows.getMax() - rows.getMin() + 1,
                columns.getMax() - columns.getMin() + 1));
  }

  /** Adds a box to a list, united with every box there that it comes near. */
  private static void merge(GridWindow box, List<GridWindow> boxes, Grid grid) {
    GridWindow surroundings = box.grown(MAX_GAP, MAX_GAP, grid);
    List<GridWindow> near =
        boxes.stream().filter(other -> other.intersection(surroundings).isPresent()).toList();
    if (near.isEmpty()) {
      boxes.add(box);
    } else {
      boxes.removeAll(near);
      merge(near.stream().reduce(box, GridWindow::union), boxes, grid);
    }
  }
}
