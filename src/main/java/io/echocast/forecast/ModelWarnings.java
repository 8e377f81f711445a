package io.echocast.forecast;

import io.echocast.grid.input.RadarSequence;
import io.echocast.nets.files.ModelInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Warns when a model was trained on simulated storms, or on radar unlike the input. */
public record ModelWarnings(ModelInfo info) {
  /** A time step or cell size gets a warning if it is outside the trained range by this factor. */
  private static final double TOLERATED_RATIO = 1.5;

  public List<String> about(RadarSequence radar) {
    List<String> warnings = new ArrayList<>();
    if (info.simulated()) {
      warnings.add(
          "The model "
              + info.name()
              + " was trained on simulated storms. It shows the mechanism: do not act on its forecast.");
    }
    outsideTraining("time step", (double) radar.step().toSeconds(), info.stepSeconds(), 60, "min")
        .ifPresent(warnings::add);
    outsideTraining("cell size", radar.grid().resolution(), info.resolutionMetres(), 1000, "km")
        .ifPresent(warnings::add);
    return warnings;
  }

  private Optional<String> outsideTraining(
      String what, double value, ModelInfo.Range trained, double perUnit, String unit) {
    if (value * TOLERATED_RATIO >= trained.min() && value <= trained.max() * TOLERATED_RATIO) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "The %s of %.1f %s is far from the %.1f to %.1f %3$s that the model %s was trained on: expect less skill.",
            what,
            value / perUnit,
            unit,
            trained.min() / perUnit,
            trained.max() / perUnit,
            info.name()));
  }
}
