package io.echocast.products.gridded;

import io.echocast.forecast.Members;
import io.echocast.grid.Field;
import io.echocast.grid.InputException;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import io.echocast.products.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The members to draw, and what to give of them: all of them, unless one of the other two is set.
 *
 * @param quantile give this quantile of the product over the members, from 0 to 1
 * @param exceeds give the share of members in which the product is at least this, in its units
 */
public record EnsembleRequest(
    Members members, @Nullable Double quantile, @Nullable Double exceeds) {

  public EnsembleRequest {
    if (quantile != null && exceeds != null) {
      throw new InputException("Give quantile or exceeds, not both. Each is a reply of its own.");
    }
    if (quantile != null && !(quantile >= 0 && quantile <= 1)) {
      throw new InputException(
          "quantile must be from 0 to 1, as in quantile=0.9, not " + quantile + ".");
    }
    if (exceeds != null && !(exceeds >= 0 && Double.isFinite(exceeds))) {
      throw new InputException(
          "exceeds must be 0 or more, in the product's units, not " + exceeds + ".");
    }
  }

  /** From the request parameters; null if none of them is given. */
  public static @Nullable EnsembleRequest of(
      @Nullable Members members, @Nullable Double quantile, @Nullable Double exceeds) {
    if (members == null && (quantile != null || exceeds != null)) {
      throw new InputException(
          "%s needs members. Add members=16, or leave out %1$s."
              .formatted(quantile != null ? "quantile" : "exceeds"));
    }
    return members == null ? null : new EnsembleRequest(members, quantile, exceeds);
  }

  boolean givesEachMember() {
    return quantile == null && exceeds == null;
  }

  /** What the reply's values mean, if each member's are of the given quantity. */
  Quantity quantity(Quantity each) {
    if (exceeds != null) {
      String description =
          "probability that %s reaches %s %s"
              .formatted(each.description(), ProductRequest.plain(exceeds), each.units());
      return new Quantity(
          "probability", description, null, "1", 3, each.cumulative(), Palette.Scale.probability());
    }
    if (quantile != null) {
      String description = ProductRequest.plain(quantile) + " quantile of " + each.description();
      return new Quantity(
          each.variable(),
          description,
          each.standardName(),
          each.units(),
          each.decimals(),
          each.cumulative(),
          each.scale());
    }
    return each;
  }

  void addSettings(Map<String, String> settings) {
    settings.put("members", Integer.toString(members.count()));
    settings.put("seed", Long.toString(members.seed()));
    if (quantile != null) {
      settings.put("quantile", ProductRequest.plain(quantile));
    }
    if (exceeds != null) {
      settings.put("exceeds", ProductRequest.plain(exceeds));
    }
  }

  /** The members' fields, or the one field of their quantile or probability. */
  List<Field> reduce(List<Field> fields) {
    if (givesEachMember()) {
      return fields;
    }
    int columns = fields.get(0).columns();
    Field result = Field.filled(fields.get(0).rows(), columns, 0);
    float[][] values = fields.stream().map(Field::values).toArray(float[][]::new);
    IntStream.range(0, result.rows())
        .parallel()
        .forEach(
            row -> {
              float[] cell = new float[values.length];
              for (int i = row * columns; i < (row + 1) * columns; i++) {
                for (int k = 0; k < cell.length; k++) {
                  cell[k] = values[k][i];
                }
                result.values()[i] = Float.isNaN(cell[0]) ? Float.NaN : statistic(cell);
              }
            });
    return List.of(result);
  }

  /** Of one cell's values, which it may reorder. */
  private float statistic(float[] cell) {
    if (quantile != null) {
      Arrays.sort(cell);
      return Quantiles.at(cell, quantile);
    }
    float limit = Objects.requireNonNull(exceeds).floatValue();
    int reached = 0;
    for (float value : cell) {
      reached += value >= limit ? 1 : 0;
    }
    return (float) reached / cell.length;
  }
}
