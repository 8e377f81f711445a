package io.echocast.grid;

import java.util.List;

/**
 * The NWP fields that go with a radar sequence: the "weather background" of Wang et al. (2025).
 * They stay on their own grid until {@link #regrid} is asked for one.
 *
 * @param layers the usable variables and levels
 * @param omissions the variables that were supplied but cannot be used
 */
public record Background(List<Layer> layers, List<Omission> omissions) {
  /** No NWP fields. */
  public static final Background NONE = new Background(List.of(), List.of());

  /** One variable at one level: a field for each radar frame, in the frames' order. */
  public record Layer(NwpVariable variable, int level, List<NwpField> fields) {}

  /** Why a supplied variable is left out. */
  public record Omission(NwpVariable variable, String reason) {}

  public boolean has(NwpVariable variable, int level) {
    return layers.stream()
        .anyMatch(layer -> layer.variable() == variable && layer.level() == level);
  }

  /**
   * The field paired with a radar frame, bilinearly on {@code target}, and NaN beyond the model's
   * domain. Winds are in m/s along the target's own axes: U to the right, V upwards.
   */
  public Field regrid(NwpVariable variable, int level, int frame, Grid target) {
    NwpField source =
        layers.stream()
            .filter(layer -> layer.variable() == variable && layer.level() == level)
            .findFirst()
            .orElseThrow()
            .fields()
            .get(frame);
    float[] values = new float[target.cells()];
    for (int i = 0; i < values.length; i++) {
      int row = i / target.columns();
      Grid.Cell cell = source.grid().locate(target.lonLat(row, i % target.columns()));
      values[i] = source.values().sample((float) cell.row(), (float) cell.column());
    }
    return new Field(target.rows(), target.columns(), values);
  }
}
