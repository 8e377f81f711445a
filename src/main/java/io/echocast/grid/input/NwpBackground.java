package io.echocast.grid.input;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.interpolation.Regridding;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/**
 * The NWP fields that go with a radar sequence: the "weather background" of Wang et al. (2025).
 * They stay on their own grid until {@link #regrid} is asked for one.
 *
 * @param layers the usable variables and levels
 * @param omissions the variables that were supplied but cannot be used
 */
public record NwpBackground(List<Layer> layers, List<Omission> omissions) {
  /** No NWP fields. */
  public static final NwpBackground NONE = new NwpBackground(List.of(), List.of());

  /** One variable at one level: a field for each radar frame, in the frames' order. */
  public record Layer(NwpVariable variable, int level, List<NwpField> fields) {}

  /** Why a supplied variable is left out. */
  public record Omission(NwpVariable variable, String reason) {}

  /**
   * Pairs fields with radar frames by {@link NwpPairing}'s rules. Stale fields, fields that do not
   * overlap the radar, and a u without its v are left out, each with a warning.
   *
   * @param frames the frames' times, oldest first
   */
  public static NwpBackground pair(
      Grid radar, List<Instant> frames, List<NwpField> fields, Consumer<String> warnings) {
    return NwpPairing.pair(radar, frames, fields, warnings);
  }

  public boolean has(NwpVariable variable, int level) {
    return layers.stream()
        .anyMatch(layer -> layer.variable() == variable && layer.level() == level);
  }

  /**
   * The field paired with a radar frame, bilinearly on {@code target}, and NaN beyond the model's
   * domain. Winds are in m/s along the target's own axes: U to the right, V upwards.
   */
  public Field regrid(NwpVariable variable, int level, int frame, Grid target) {
    if (variable == NwpVariable.RH || target.projection().isGeographic()) {
      return new Field(target.rows(), target.columns(), sample(variable, level, frame, target));
    }
    float[] u = sample(NwpVariable.U, level, frame, target);
    float[] v = sample(NwpVariable.V, level, frame, target);
    Regridding.between(field(variable, level, frame).grid(), target).rotation().toGrid(u, v);
    return new Field(target.rows(), target.columns(), variable == NwpVariable.U ? u : v);
  }

  private float[] sample(NwpVariable variable, int level, int frame, Grid target) {
    NwpField source = field(variable, level, frame);
    return Regridding.between(source.grid(), target).apply(source.values());
  }

  private NwpField field(NwpVariable variable, int level, int frame) {
    return layers.stream()
        .filter(layer -> layer.variable() == variable && layer.level() == level)
        .findFirst()
        .orElseThrow()
        .fields()
        .get(frame);
  }
}
