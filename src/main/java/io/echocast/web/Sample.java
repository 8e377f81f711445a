package io.echocast.web;

import io.echocast.forecast.InputPreparation;
import io.echocast.grid.Frame;
import io.echocast.grid.NwpField;
import io.echocast.grid.Observations;
import io.echocast.grid.RadarSequence;
import io.echocast.io.write.JsonOutput;
import io.echocast.simulation.Storm;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** The simulated storm that a newcomer starts with, on the grid of Wang et al. (2025). */
@Component
class Sample {
  private static final long SEED = 7;

  private final Storm storm = Storm.of(SEED);
  private final Supplier<List<Frame>> frames =
      SingletonSupplier.of(() -> storm.frames(0, RadarSequence.INPUTS));
  private final Supplier<List<NwpField>> nwp =
      SingletonSupplier.of(() -> storm.nwp(0, RadarSequence.INPUTS));

  void writeJson(OutputStream out) {
    JsonOutput.request(storm.grid(), frames.get(), nwp.get(), out);
  }

  Observations observations() {
    return InputPreparation.prepare(
        storm.grid(), frames.get(), nwp.get(), List.of(), InputPreparation.Options.DEFAULT);
  }
}
