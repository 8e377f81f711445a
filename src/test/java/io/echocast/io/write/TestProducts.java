package io.echocast.io.write;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpUse;
import io.echocast.grid.Provenance;
import io.echocast.products.gridded.Product;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** A small output with one cell of each kind. */
final class TestProducts {
  static final String WARNING = "雷达 <a&b>.nc has \"no\" time zone";

  private TestProducts() {}

  /**
   * Two leads. The first is dry. In the second, the north row starts with no data, no echo and
   * 12.25 dBZ; the last cell of row 2 has 47.5 dBZ; and the first of row 1 is inflow.
   */
  static GriddedProduct on(Grid grid) {
    Field second = Field.filled(grid.rows(), grid.columns(), 0);
    second.values()[0] = Float.NaN;
    second.values()[2] = 12.25f;
    second.values()[3 * grid.columns() - 1] = 47.5f;
    BitSet inflow = new BitSet();
    inflow.set(grid.columns());
    Duration step = Duration.ofSeconds(150);
    return new GriddedProduct(
        "reflectivity",
        Product.REFLECTIVITY.quantity(),
        Palette.Style.STANDARD,
        Map.of(),
        grid,
        Instant.parse("2024-07-01T12:00:00Z"),
        step,
        List.of(
            new Lead(step, Field.filled(grid.rows(), grid.columns(), 0), new BitSet()),
            new Lead(step.multipliedBy(2), second, inflow)),
        0,
        new Provenance("persistence", null, false, new NwpUse("a", "b", "c"), List.of(WARNING)),
        null);
  }
}
