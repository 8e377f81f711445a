package io.echocast.forecast;

import io.echocast.grid.NwpUse;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpVariable;
import java.util.function.Function;

/** Words for what became of each NWP variable. */
public final class NwpUseMessages {
  private NwpUseMessages() {}

  /** {@code use} says what the method does with a variable that reached it. */
  public static NwpUse of(NwpBackground background, Function<NwpVariable, String> use) {
    Function<NwpVariable, String> words =
        variable ->
            background.has(variable, 0)
                ? use.apply(variable)
                : background.omissions().stream()
                    .filter(omission -> omission.variable() == variable)
                    .map(omission -> "left out: " + omission.reason())
                    .findFirst()
                    .orElse("not supplied");
    return new NwpUse(
        words.apply(NwpVariable.U), words.apply(NwpVariable.V), words.apply(NwpVariable.RH));
  }

  /** The use of a variable by a method that takes only its motion's prior from NWP. */
  public static String asPrior(NwpBackground background, NwpVariable variable, String humidity) {
    if (variable == NwpVariable.RH) {
      return "not used: " + humidity;
    }
    return SteeringWind.isIn(background)
        ? "used: the motion where the radar has nothing to track"
        : "not used: wind needs both u and v";
  }
}
