package io.echocast.products.gridded;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import java.util.function.Function;

/** The forecast itself, in dBZ. */
final class ReflectivityProduct implements ProductDefinition {
  @Override
  public Quantity quantity() {
    return new Quantity(
        "reflectivity",
        "radar reflectivity",
        "equivalent_reflectivity_factor",
        "dBZ",
        2,
        false,
        Palette.Scale.reflectivity());
  }

  @Override
  public Function<Lead, Field> calculator(
      Nowcast nowcast, ProductRequest request, GridWindow source, GridWindow window) {
    return Lead::values;
  }
}
