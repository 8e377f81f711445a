package io.echocast.forecast;

import java.util.Locale;

/** The stages of a request, in their order. */
public enum RequestStage {
  /** Waiting in the queue for memory or a slot. */
  QUEUE,
  /** Reading the upload, and preparing evenly spaced frames. */
  DECODE,
  /** The optical flow or other tracking, and the trajectories. */
  MOTION,
  /** Moving echo along the trajectories. For a network, this builds its input. */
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
