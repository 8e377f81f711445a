package io.echocast.registry.datasets;

import io.echocast.grid.Grid;
import io.echocast.grid.NwpVariable;
import io.echocast.grid.Projection;
import java.time.Instant;
import java.util.List;

/** A data set's {@code index.json}: where each event's fields lie in {@code fields.bin}. */
record DatasetIndex(int formatVersion, List<StoredGrid> grids, List<StoredEvent> events) {
  static final int FORMAT_VERSION = 1;
  static final String INDEX_FILE = "index.json";
  static final String FIELD_FILE = "fields.bin";

  /** A grid, with its projection by name. */
  record StoredGrid(String crs, double x0, double y0, double dx, double dy, int rows, int columns) {
    static StoredGrid of(Grid g) {
      return new StoredGrid(
          g.projection().crs(), g.x0(), g.y0(), g.dx(), g.dy(), g.rows(), g.columns());
    }

    Grid toGrid() {
      return new Grid(Projection.of(crs), x0, y0, dx, dy, rows, columns);
    }
  }

  /** An unbroken run of frames, which names its grid by position in the index. */
  record StoredEvent(
      String name,
      Part part,
      int grid,
      Instant start,
      long stepSeconds,
      long[] offsets,
      List<NwpSeries> nwp) {}

  /** The fields of one variable and level around an event, oldest first. */
  record NwpSeries(NwpVariable variable, int level, int grid, long[] seconds, long[] offsets) {}
}
