package io.echocast.nets.mrdcgan;

/** The parts of a network that are timed separately. */
public enum TimedPart {
  ENCODER,
  GENERATORS
}
