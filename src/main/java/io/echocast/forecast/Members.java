package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first {@code count} members that an {@link Ensemble} draws from a seed. */
public record Members(int count, long seed) {
  public static final int MAX_COUNT = 64;
  public static final long DEFAULT_SEED = 1;

  /**
   * The windows of {@link #windows} start at multiples of this many cells from the area's corner.
   */
  public static final int ALIGNMENT = 64;

  private static final int MAX_SIDE = 512;

  /** The values drawn in one call. More members get smaller windows, so memory stays the same. */
  private static final int MAX_VALUES = 16 * MAX_SIDE * MAX_SIDE;

  /** A member's reflectivity, two rain rates and two totals, and one more for their margins. */
  private static final int WORKING_FIELDS = 6;

  public Members {
    if (count < 1 || count > MAX_COUNT) {
      throw new InputException("members must be from 1 to " + MAX_COUNT + ", not " + count + ".");
    }
  }

  /** From the request parameters {@code members} and {@code seed}; null if neither is given. */
  public static @Nullable Members of(@Nullable Integer count, @Nullable Long seed) {
    if (count == null && seed != null) {
      throw new InputException("seed needs members. Add members=16, or leave out seed.");
    }
    return count == null ? null : new Members(count, seed == null ? DEFAULT_SEED : seed);
  }

  /** Refuses a method, or a model, that cannot draw members. */
  public static void requireDrawnBy(Nowcaster nowcaster) {
    if (!nowcaster.drawsMembers()) {
      throw new InputException(
          nowcaster
                  .model()
                  .map(name -> "The model '" + name + "'")
                  .orElse("The method " + nowcaster.method())
              + " cannot draw members. Only a model of mr-dcgan that was trained to draw them can, and none"
              + " from release 0.1.0 was. Name such a model, or leave out the parameter members.");
    }
  }

  /** Whether these members are all among some others. */
  public boolean areAmong(Members others) {
    return seed == others.seed && count <= others.count;
  }

  /** An area cut into windows of about equal size, each small enough to draw in one call. */
  public List<GridWindow> windows(GridWindow area) {
    return area.split(side(area.rows()), side(area.columns()));
  }

  /** The heap for drawing from an area with this many cells, and computing a product from that. */
  public long workingBytes(long cells) {
    return Math.min(cells * count, MAX_VALUES) * WORKING_FIELDS * Float.BYTES;
  }

  /**
   * Each member's dBZ on a window, at one of the nowcast's leads.
   *
   * @throws DeadlineException if the clock's deadline has passed
   */
  public List<Field> draw(Nowcast nowcast, Lead lead, GridWindow cells, RequestClock clock) {
    Ensemble ensemble = nowcast.ensemble();
    if (ensemble == null) {
      throw new InputException(
          "This nowcast was made without members. Leave out the parameter members.");
    }
    int number = (int) lead.ahead().dividedBy(nowcast.step());
    return clock.time(RequestStage.GENERATORS, () -> ensemble.draw(seed, 0, count, number, cells));
  }

  private int side(int length) {
    int longest =
        Math.min(MAX_SIDE, (int) Math.sqrt((double) MAX_VALUES / count) / ALIGNMENT * ALIGNMENT);
    int parts = (length + longest - 1) / longest;
    return (length + parts * ALIGNMENT - 1) / (parts * ALIGNMENT) * ALIGNMENT;
  }
}
