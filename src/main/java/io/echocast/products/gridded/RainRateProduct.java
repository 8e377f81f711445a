package io.echocast.products.gridded;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import java.util.Map;
import java.util.function.Function;

/** The rain rate in mm/h, by the Z-R relation. */
final class RainRateProduct implements ProductDefinition {
  @Override
  public Quantity quantity() {
    return new Quantity(
        "rain_rate",
        "rain rate",
        "rainfall_rate",
        "mm h-1",
        3,
        false,
        Palette.Scale.rain(0.1, 0.5, 1, 2, 4, 8, 16, 25, 40, 60, 90));
  }

  @Override
  public Function<Lead, Field> calculator(
      Nowcast nowcast, ProductRequest request, GridWindow source, GridWindow window) {
    return lead -> request.zr().mmPerHour(lead.values());
  }

  @Override
  public Map<String, String> settings(ProductRequest request) {
    return request.rainSettings();
  }
}
