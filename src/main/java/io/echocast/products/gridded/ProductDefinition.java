package io.echocast.products.gridded;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.io.write.Quantity;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** How one gridded product is computed from forecast reflectivity. */
interface ProductDefinition {
  Quantity quantity();

  /**
   * A function from a lead in dBZ on {@code source} to the product on {@code window}. For a {@link
   * Quantity#cumulative} product it is given every lead in order, and may keep a running total. For
   * any other it is given the wanted leads, from several threads at once. Each member of an
   * ensemble gets a function of its own.
   */
  Function<Lead, Field> calculator(
      Nowcast nowcast, ProductRequest request, GridWindow source, GridWindow window);

  /** The cells whose reflectivity the product needs for a window. */
  default GridWindow source(Nowcast nowcast, GridWindow window) {
    return window;
  }

  /** How many fields of the whole grid it works in, whatever the window. */
  default int workingFields() {
    return 0;
  }

  /** The request parameters that its values depend on, by name. A reply repeats them. */
  default Map<String, String> settings(ProductRequest request) {
    return Map.of();
  }

  default List<String> warnings(Nowcast nowcast, ProductRequest request) {
    return List.of();
  }
}
