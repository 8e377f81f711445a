package io.echocast.nets.mrdcgan;

import java.util.function.Supplier;

/**
 * The caller's side of {@link TileInference#run}. It is called on the model's threads, several at
 * once.
 */
public interface InferenceTask {
  PatchSize patchSize();

  /** One of the ten frames, from 0. */
  Encoder.FrameInput past(int frame);

  /** The input for a lead, from 1. */
  Generator.Input future(int lead);

  void take(int lead, GeneratorPlanes planes);

  /** Does a piece of the network's work. It may time it, or throw to give the forecast up. */
  <T> T timed(TimedPart part, Supplier<T> work);
}
