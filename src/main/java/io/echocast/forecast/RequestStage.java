package io.echocast.forecast;

import java.util.Locale;

/** The stages of a request, in their order. */
public enum RequestStage {
  /** Waiting for memory or for a turn. */
  QUEUE,
  /** From the uploaded bytes to steady frames. */
  DECODE,
  /** The optical flow or other tracking, and the paths of the air. */
  MOTION,
  /** Moving echo along those paths. For a network, that makes its input. */
  ADVECTION,
  /** The fusion encoder. */
  ENCODER,
  /** The generators, or the whole of a network that has no separate encoder. */
  GENERATORS,
  /** From a network's output to reflectivity. */
  CALIBRATION,
  /** Making the product, and sending it in its format. */
  WRITE;

  /** The name in metrics and tables. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
