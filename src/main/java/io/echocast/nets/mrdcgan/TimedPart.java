package io.echocast.nets.mrdcgan;

/** What the time of a network goes to. */
public enum TimedPart {
  ENCODER,
  GENERATORS
}
