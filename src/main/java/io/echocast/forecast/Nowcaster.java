package io.echocast.forecast;

import io.echocast.forecast.mrconvlstm.MrConvLstmNowcaster;
import io.echocast.grid.input.NowcastInput;
import io.echocast.nets.Model;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A nowcasting method. One instance serves any number of threads. */
public interface Nowcaster {
  /** The method that runs a model. The caller keeps the model open for as long as it is used. */
  static Nowcaster of(Model model) {
    return model.isSequence() ? new SequenceNowcaster(model) : new MrConvLstmNowcaster(model);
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
  default Forecast forecast(NowcastInput input) {
    return forecast(input, RequestClock.unhurried(), lead -> true);
  }

  /**
   * The same, with each stage's time booked on a watch. Throws {@link DeadlineException} between
   * stages once its time is up. It may leave out the leads, counted from 1, that are not wanted.
   */
  Forecast forecast(NowcastInput input, RequestClock clock, IntPredicate wanted);

  /**
   * The most memory that a forecast takes beside its input, its result included.
   *
   * @param heap bytes of Java's heap
   * @param offHeap bytes outside it, on the device that runs the networks
   */
  record MemoryEstimate(long heap, long offHeap) {}

  /** What a forecast of a grid needs. The default is twenty leads and ten fields to work in. */
  default MemoryEstimate memory(int rows, int columns) {
    return new MemoryEstimate(30L * Float.BYTES * rows * columns, 0);
  }
}
