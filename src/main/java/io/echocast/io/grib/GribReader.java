package io.echocast.io.grib;

import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpVariable;
import io.echocast.io.array.Packing;
import io.echocast.io.format.InputFormat;
import io.echocast.io.format.NwpFile;
import io.echocast.io.format.NwpFile.Element;
import io.echocast.io.format.NwpFile.Slice;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.VerticalLevel;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads radar and weather model fields from GRIB2. A field is identified by its discipline,
 * category and parameter number.
 */
public final class GribReader {
  /** A message may follow the heading of a WMO bulletin. */
  private static final Pattern SIGNATURE = Pattern.compile("(?s).{0,200}?GRIB...[\\x01\\x02]");

  public static final InputFormat FORMAT =
      new InputFormat(
          "GRIB2",
          head -> SIGNATURE.matcher(head).lookingAt(),
          context -> new GribReader(context).radar(),
          context -> new GribReader(context).nwp(),
          GribSize::soFar);

  private record Product(String parameters, String name, RadarUnit unit) {}

  private static final RadarUnit KG_PER_SECOND = new RadarUnit(RadarUnit.Quantity.RAIN_RATE, 3600);

  /** Discipline 209 is the local one of NOAA's MRMS. */
  private static final List<Product> PRODUCTS =
      List.of(
          new Product(
              "0\\.16\\.(5|196)|209\\.10\\.0|209\\.11\\.[12]",
              "composite reflectivity",
              RadarUnit.DBZ),
          new Product(
              "0\\.15\\.(1|15)|0\\.16\\.(4|195)|209\\.(9\\.[01]|10\\.[2456]|11\\.[03]|8\\.8|3\\.5[78])",
              "reflectivity",
              RadarUnit.DBZ),
          new Product("209\\.6\\.1", "rain rate", RadarUnit.MM_PER_HOUR),
          new Product("0\\.1\\.(7|52)", "rain rate", KG_PER_SECOND),
          new Product("0\\.1\\.8|0\\.15\\.5", "accumulation", RadarUnit.MM));

  private static final Map<String, Element> ELEMENTS =
      Map.of(
          "0.2.2",
          Element.U,
          "0.2.3",
          Element.V,
          "0.1.1",
          Element.RH,
          "0.0.0",
          Element.TEMPERATURE,
          "0.0.6",
          Element.DEW_POINT,
          "0.1.0",
          Element.SPECIFIC_HUMIDITY,
          "0.3.0",
          Element.PRESSURE,
          "0.3.5",
          Element.ALTITUDE,
          "0.3.6",
          Element.ALTITUDE);
  private static final int MRMS = 209;
  private static final int GROUND = 1;
  private static final int GENERAL_HEIGHT = 150;
  private static final int RUN_LENGTH = 200;
  private static final double[] NO_CODES = {};

  private final ReadContext context;
  private final List<GribField> fields;
  private final Map<GribSection, GribGrid> grids = new HashMap<>();

  private GribReader(ReadContext context) throws IOException {
    this.context = context;
    List<GribField> all = GribField.scan(context);
    if (!all.isEmpty()
        && all.stream().allMatch(field -> field.representation().unsigned(10, 2) == RUN_LENGTH)) {
      throw new InputException(
          "It is JMA's run-length GRIB2 (template 5.200), a format that is not read. No way to convert it has been tried. Ask its provider for the rain rate as CF NetCDF or GeoTIFF.");
    }
    fields = all.stream().filter(GribField::isPlain).toList();
  }

  private RadarFile radar() {
    String parameter = context.options().variable().orElseGet(this::radarParameter);
    List<GribField> chosen = fields.stream().filter(f -> f.parameter().equals(parameter)).toList();
    if (chosen.isEmpty()) {
      throw new InputException("It has no field '" + parameter + "'. " + choices());
    }
    if (chosen.stream().map(GribField::member).distinct().count() > 1) {
      throw new InputException(
          "It holds several members of an ensemble. Send radar observations, or one member.");
    }
    GribField first = chosen.get(0);
    if (chosen.stream().anyMatch(field -> !field.statistic().equals(first.statistic()))) {
      throw new InputException(
          "It mixes instant values, means or sums of " + describe(parameter) + ". Send one kind.");
    }
    RadarUnit unit = context.options().units().orElseGet(() -> unit(first));
    if (!first.isForecast() && first.time().isAfter(first.run().plus(Duration.ofHours(1)))) {
      context.warn(
          "A radar file's period ends long after its reference time, so it may be a model's forecast. Wind and humidity go in a part named 'nwp'.");
    }
    Packing codes = Packing.of(1, 0, NO_CODES, NO_CODES);
    if (first.discipline() == MRMS) {
      codes =
          unit.isReflectivity()
              ? Packing.of(1, 0, new double[] {-999}, new double[] {-99})
              : Packing.of(1, 0, new double[] {-3, -1}, NO_CODES);
    }
    List<Scan> scans = new ArrayList<>();
    for (GribField field : chosen) {
      if (!grid(field).layout().grid().equals(grid(first).layout().grid())) {
        throw new InputException("Its messages are on different grids. Send those of one mosaic.");
      }
      String height = field.surface() + " " + field.surfaceValue();
      scans.add(
          new Scan(
              field.time(),
              field.period().orElse(null),
              height,
              field.isForecast(),
              raster(field, codes)));
    }
    return new RadarFile("GRIB2", describe(parameter), unit, grid(first).layout().grid(), scans);
  }

  /** The parameter's unit, as changed by the statistic that was taken over the period. */
  private RadarUnit unit(GribField field) {
    RadarUnit unit =
        product(field.parameter())
            .map(Product::unit)
            .orElseThrow(
                () ->
                    new InputException(
                        "The units of " + field.parameter() + " are not known. Set units."));
    if (field.statistic().isEmpty()) {
      return unit;
    }
    boolean rate = unit.equals(KG_PER_SECOND);
    switch (field.statistic().getAsInt()) {
      case 0 -> {}
      // ECMWF and DWD store an accumulation as a rate that is summed over the period.
      case 1 -> unit = rate ? RadarUnit.MM : unit;
      case 2, 3 ->
          context.warn(
              "The radar field is a maximum or minimum over a period, and is taken as the value at its end.");
      case 255 -> {
        if (rate) {
          throw new InputException(
              "It does not say whether its rain rate is a mean or a sum over its period. Set units to kg m-2 s-1 or mm.");
        }
      }
      default ->
          throw new InputException(
              "It holds a statistic (code %d of GRIB2 table 4.10) that is no value, mean or sum. Send one of those."
                  .formatted(field.statistic().getAsInt()));
    }
    return unit;
  }

  /** The parameter of the first product that the file has. */
  private String radarParameter() {
    for (Product product : PRODUCTS) {
      List<String> found =
          parameters().stream().filter(p -> p.matches(product.parameters())).toList();
      if (found.size() > 1) {
        throw new InputException("Several fields could be the radar's. " + choices());
      } else if (found.size() == 1) {
        return found.get(0);
      }
    }
    throw new InputException(
        "No field is known as reflectivity or rain; model fields go in a part named 'nwp'. "
            + choices()
            + ", and give units.");
  }

  private NwpFile nwp() {
    Map<String, Element> elements = new HashMap<>(ELEMENTS);
    for (NwpVariable variable : NwpVariable.values()) {
      Element element = Element.valueOf(variable.name());
      Optional<String> named = context.options().variable(variable);
      if (named.isPresent()) {
        elements.values().remove(element);
        elements.put(named.get(), element);
      }
    }
    List<Slice> slices = new ArrayList<>();
    for (GribField field : fields) {
      Element element = elements.get(field.parameter());
      boolean terrain = element == Element.ALTITUDE && field.surface() == GROUND;
      if (element == Element.ALTITUDE
          && field.surface() == GENERAL_HEIGHT
          && field.secondSurface() != GENERAL_HEIGHT) {
        element = Element.HALF_LEVEL_ALTITUDE;
      }
      Optional<VerticalLevel> level = terrain ? Optional.of(VerticalLevel.UNSTATED) : level(field);
      if (element != null && level.isPresent() && field.period().isEmpty()) {
        Packing unit = Packing.of(element == Element.PRESSURE ? 0.01 : 1, 0, NO_CODES, NO_CODES);
        slices.add(
            new Slice(
                terrain ? Element.TERRAIN : element,
                field.parameter(),
                level.get(),
                field.time(),
                Duration.between(field.run(), field.time()),
                grid(field).layout().grid(),
                grid(field).alongGrid(),
                field.member(),
                raster(field, unit)));
      }
    }
    if (slices.isEmpty()) {
      throw new InputException(
          "It has no wind (0.2.2, 0.2.3) or humidity (0.1.1) on height, pressure or model levels."
              + " Its fields, for uVariable, vVariable and rhVariable, are: "
              + ReadContext.list(parameters()));
    }
    return new NwpFile("GRIB2", slices);
  }

  /** The level, by code table 4.5, if it is of a kind that is used. */
  private static Optional<VerticalLevel> level(GribField field) {
    double value = field.surfaceValue();
    return Optional.ofNullable(
        switch (field.surface()) {
          case 100 -> new VerticalLevel(VerticalLevel.Kind.PRESSURE, value / 100);
          case 102 -> new VerticalLevel(VerticalLevel.Kind.ALTITUDE, value);
          case 103 -> new VerticalLevel(VerticalLevel.Kind.HEIGHT, value);
          case 104 -> new VerticalLevel(VerticalLevel.Kind.SIGMA, value);
          case 105 -> hybrid(field.coefficients(), (int) value);
          case 111, 118, 119, 150 -> new VerticalLevel(VerticalLevel.Kind.MODEL, value);
          default -> null;
        });
  }

  /**
   * A hybrid level. If the message has its coefficients, it is given as a fraction of the standard
   * surface pressure.
   */
  private static VerticalLevel hybrid(float[] coefficients, int number) {
    int half = coefficients.length / 2;
    if (number < 1 || number >= half || half < 4) {
      return new VerticalLevel(VerticalLevel.Kind.MODEL, number);
    }
    double a = (coefficients[number - 1] + coefficients[number]) / 2.0;
    double b = (coefficients[half + number - 1] + coefficients[half + number]) / 2.0;
    return new VerticalLevel(VerticalLevel.Kind.SIGMA, a / 101_325 + b);
  }

  private GribGrid grid(GribField field) {
    return grids.computeIfAbsent(field.grid(), section -> GribGrid.of(section, context.limits()));
  }

  private Raster raster(GribField field, Packing packing) {
    GribGrid grid = grid(field);
    return grid.layout().plane(new GribValues(context.path(), field, grid), new int[2], packing);
  }

  private List<String> parameters() {
    return fields.stream().map(GribField::parameter).distinct().toList();
  }

  private String choices() {
    return "Set variable to one of: "
        + ReadContext.list(parameters().stream().map(GribReader::describe).toList());
  }

  private static Optional<Product> product(String parameter) {
    return PRODUCTS.stream().filter(known -> parameter.matches(known.parameters())).findFirst();
  }

  private static String describe(String parameter) {
    return parameter + product(parameter).map(known -> " (" + known.name() + ")").orElse("");
  }
}
