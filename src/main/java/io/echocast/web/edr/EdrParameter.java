package io.echocast.web.edr;

import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import io.echocast.products.gridded.Product;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The description of one variable.
 *
 * @param <T> a text: plain in a collection, and by language in CoverageJSON
 */
record EdrParameter<T>(String type, T description, Unit unit, Property<T> observedProperty) {
  /** 1 where the values are a guess. It is no product, and has no colours of its own. */
  static final Quantity INFLOW =
      new Quantity(
          "inflow",
          "air from outside the radar coverage: the value is a guess",
          null,
          "1",
          0,
          false,
          Palette.Scale.probability());

  /** The products, and then the inflow. They have the names of the NetCDF variables. */
  static final List<Quantity> ALL =
      Stream.concat(Stream.of(Product.values()).map(Product::quantity), Stream.of(INFLOW)).toList();

  record Unit(String symbol) {}

  record Property<T>(String id, T label) {}

  record English(String en) {}

  static <T> EdrParameter<T> of(Quantity quantity, Function<String, T> text) {
    String id =
        quantity.standardName() == null
            ? quantity.variable()
            : "http://vocab.nerc.ac.uk/standard_name/" + quantity.standardName() + "/";
    T description = text.apply(quantity.description());
    return new EdrParameter<>(
        "Parameter", description, new Unit(quantity.units()), new Property<>(id, description));
  }
}
