package io.echocast.io;

import io.echocast.io.format.NwpFile.Element;
import io.echocast.io.format.NwpFile.Slice;
import io.echocast.io.format.Raster;
import io.echocast.io.format.VerticalLevel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Derives relative humidity over water from temperature, with dew point or specific humidity. */
final class RelativeHumidity {
  private static final double VAPOUR_TO_DRY_AIR = 0.622;

  private RelativeHumidity() {}

  /**
   * Relative humidity in per cent, from specific humidity in kg/kg, temperature in K and pressure
   * in hPa.
   */
  static float relative(double specific, double temperature, double pressure) {
    double vapour = specific * pressure / (VAPOUR_TO_DRY_AIR + (1 - VAPOUR_TO_DRY_AIR) * specific);
    return (float) (100 * vapour / saturation(temperature));
  }

  /** The saturation vapour pressure in hectopascals (Bolton 1980, equation 10). */
  private static double saturation(double temperature) {
    return 6.112 * Math.exp(17.67 * (temperature - 273.15) / (temperature - 29.65));
  }

  /** Derives relative humidity on each level that lacks it. The slices are of one time and grid. */
  static List<Slice> derive(List<Slice> slices) {
    Map<VerticalLevel, Map<Element, Slice>> levels = new LinkedHashMap<>();
    for (Slice slice : slices) {
      levels
          .computeIfAbsent(slice.level(), unused -> new EnumMap<>(Element.class))
          .put(slice.element(), slice);
    }
    List<Slice> derived = new ArrayList<>();
    levels.forEach(
        (level, here) -> {
          Slice temperature = here.get(Element.TEMPERATURE);
          Slice dewPoint = here.get(Element.DEW_POINT);
          Slice specific = here.get(Element.SPECIFIC_HUMIDITY);
          Slice pressure = here.get(Element.PRESSURE);
          if (temperature == null || here.containsKey(Element.RH)) {
            return;
          }
          if (dewPoint != null) {
            derived.add(fromDewPoint(dewPoint, temperature));
          } else if (specific != null && pressure != null) {
            derived.add(fromSpecific(specific, temperature, pressure.raster()));
          } else if (specific != null && level.kind() == VerticalLevel.Kind.PRESSURE) {
            derived.add(fromSpecific(specific, temperature, constant(level.value())));
          }
        });
    return derived;
  }

  private static Slice fromDewPoint(Slice dewPoint, Slice temperature) {
    return dewPoint.with(
        Element.RH,
        dewPoint.variable() + " and " + temperature.variable(),
        window -> {
          float[] values = dewPoint.raster().read(window);
          float[] kelvin = temperature.raster().read(window);
          for (int i = 0; i < values.length; i++) {
            values[i] = (float) (100 * saturation(values[i]) / saturation(kelvin[i]));
          }
          return values;
        });
  }

  private static Slice fromSpecific(Slice specific, Slice temperature, Raster pressure) {
    return specific.with(
        Element.RH,
        specific.variable() + " and " + temperature.variable(),
        window -> {
          float[] values = specific.raster().read(window);
          float[] kelvin = temperature.raster().read(window);
          float[] hectopascals = pressure.read(window);
          for (int i = 0; i < values.length; i++) {
            values[i] = relative(values[i], kelvin[i], hectopascals[i]);
          }
          return values;
        });
  }

  private static Raster constant(double value) {
    return window -> {
      float[] values = new float[window.cells()];
      Arrays.fill(values, (float) value);
      return values;
    };
  }
}
