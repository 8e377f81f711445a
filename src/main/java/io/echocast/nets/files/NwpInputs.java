package io.echocast.nets.files;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpField;
import io.echocast.grid.input.NwpVariable;

/**
 * The NWP fields that a network takes.
 *
 * @param windLevels the levels of u and v; 0 for no wind
 * @param humidityLevels the levels of rh; 0 for no humidity
 */
public record NwpInputs(int windLevels, int humidityLevels) {
  /** Radar alone. */
  public static final NwpInputs NONE = new NwpInputs(0, 0);

  public NwpInputs {
    if (Math.min(windLevels, humidityLevels) < 0
        || Math.max(windLevels, humidityLevels) > NwpField.MAX_LEVELS) {
      throw new InputException("An NWP variable has at most " + NwpField.MAX_LEVELS + " levels.");
    }
  }

  public int levels(NwpVariable variable) {
    return variable == NwpVariable.RH ? humidityLevels : windLevels;
  }

  @JsonIgnore
  public boolean isNone() {
    return equals(NONE);
  }
}
