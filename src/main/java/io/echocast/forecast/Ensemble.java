package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import java.util.List;

/**
 * Draws the members of one nowcast: equally likely futures. Any number of threads may use it, for
 * as long as its model stays open.
 *
 * <p>Drawing is costly, and each call costs about one member more than it draws. So draw a window
 * of a few hundred cells a side at a time, with all members in one call, and draw nothing twice.
 */
@FunctionalInterface
public interface Ensemble {
  /** The heap that an ensemble holds for each cell of the grid, in bytes. */
  int BYTES_PER_CELL = 56;

  /**
   * The reflectivity of some members in dBZ, with NaN exactly where the latest frame has no data. A
   * cell's value does not depend on the window, the count or the order of calls.
   *
   * @param firstMember counted from 0
   * @param lead counted from 1, and one of those that the nowcast has
   * @return {@code count} fields, each of the window's size
   */
  List<Field> draw(long seed, int firstMember, int count, int lead, GridWindow cells);
}
