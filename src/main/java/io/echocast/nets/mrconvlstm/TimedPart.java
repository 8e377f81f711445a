package io.echocast.nets.mrconvlstm;

/** The parts of a network that are timed separately. */
public enum TimedPart {
  ENCODER,
  GENERATORS
}
