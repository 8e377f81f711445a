package io.echocast.nets.mrconvlstm;

import java.util.function.Supplier;

/**
 * Supplies the inputs of {@link TileInference#run} and receives its results. It is called on the
 * inference threads, by several at once.
 */
public interface InferenceTask {
  PatchSize patchSize();

  /** One of the ten frames, from 0. */
  Encoder.FrameInput past(int frame);

  /** The input for a lead, from 1. */
  Generator.Input future(int lead);

  void take(int lead, GeneratorPlanes planes);

  /**
   * Runs one part of the network's work. An implementation may time it, or throw to cancel the
   * forecast.
   */
  <T> T timed(TimedPart part, Supplier<T> work);
}
