package io.echocast.forecast;

import io.echocast.grid.Observations;
import io.echocast.nets.Model;
import java.util.Optional;

/** A nowcasting method. One instance serves any number of threads. */
public interface Nowcaster {
  /** The method that runs a model. The caller keeps the model open for as long as it is used. */
  static Nowcaster of(Model model) {
    return model.isSequence() ? new SequenceNowcaster(model) : new MrDcganNowcaster(model);
  }

  /** The method's name in requests, such as {@code extrapolation}. */
  String method();

  /** The name of the trained model that it runs, if it has one. */
  default Optional<String> model() {
    return Optional.empty();
  }

  /** The fewest frames that it can work from. */
  int framesNeeded();

  /** Forecasts from at least {@link #framesNeeded} frames. */
  Forecast forecast(Observations input);
}
