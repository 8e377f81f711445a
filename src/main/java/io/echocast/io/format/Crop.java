package io.echocast.io.format;

import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.input.RadarSequence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** A box in degrees, and the cells that must be decoded to forecast it. */
public record Crop(double west, double south, double width, double height) {
  /** Echo is taken to move no faster than this, in m/s. */
  private static final int FASTEST = 40;

  private static final int SLOWEST = 15;
  private static final int SPEED_STEP = 5;

  /** Methods work in blocks that divide this, so a crop that starts on it keeps their blocks. */
  private static final int BLOCK = 32;

  private static final int PROBES = 16;

  static Optional<Crop> of(double[] edges) {
    if (edges.length != 4) {
      return Optional.empty();
    }
    double width = edges[2] - edges[0] + (edges[2] < edges[0] ? 360 : 0);
    boolean sound =
        width > 0
            && width <= 360
            && Math.abs(edges[0]) <= 360
            && edges[1] >= -90
            && edges[3] <= 90
            && edges[1] < edges[3];
    return sound
        ? Optional.of(new Crop(edges[0], edges[1], width, edges[3] - edges[1]))
        : Optional.empty();
  }

  /**
   * The box, and around it all cells whose echo can reach it within the twenty leads. If that is
   * more than can be forecast, the margin is narrowed, with a warning.
   */
  public GridWindow window(Grid grid, Duration step, ReadLimits limits, Consumer<String> warnings) {
    List<LonLat> places = new ArrayList<>();
    for (int i = 0; i <= PROBES; i++) {
      for (int j = 0; j <= PROBES; j++) {
        places.add(new LonLat(west + width * i / PROBES, south + height * j / PROBES));
      }
    }
    GridWindow box = GridWindow.around(grid, places, this::holds).orElseThrow(() -> outside(grid));
    for (int speed = FASTEST; ; speed -= SPEED_STEP) {
      GridWindow wide = grown(box, grid, (double) speed * step.toSeconds() * RadarSequence.LEADS);
      if (wide.cells() <= limits.nowcastCells() || speed == SLOWEST) {
        if (speed < FASTEST) {
          warnings.accept(
              "To stay within echocast.limits.nowcast-cells, the margin around the bbox is narrowed: at late leads, echo that moves faster than "
                  + speed
                  + " m/s is missed.");
        }
        return wide;
      }
    }
  }

  private static GridWindow grown(GridWindow box, Grid grid, double reach) {
    double row = box.row() + box.rows() / 2.0;
    double column = box.column() + box.columns() / 2.0;
    GridWindow wide =
        box.grown(
            (int) Math.min(grid.rows(), BLOCK + reach / grid.cellHeight(row, column)),
            (int) Math.min(grid.columns(), BLOCK + reach / grid.cellWidth(row, column)),
            grid);
    int up = wide.row() % BLOCK;
    int left = wide.column() % BLOCK;
    return new GridWindow(
        wide.row() - up, wide.column() - left, wide.rows() + up, wide.columns() + left);
  }

  private boolean holds(LonLat place) {
    double east = place.lon() - west;
    return east - 360 * Math.floor(east / 360) <= width
        && place.lat() >= south
        && place.lat() <= south + height;
  }

  private static InputException outside(Grid grid) {
    LonLat middle = grid.lonLat(grid.rows() / 2.0, grid.columns() / 2.0);
    return new InputException(
        String.format(
            Locale.ROOT,
            "The bbox lies outside the radar's grid, whose middle is at longitude %.2f, latitude"
                + " %.2f. Give west,south,east,north in degrees.",
            middle.lon(),
            middle.lat()));
  }
}
