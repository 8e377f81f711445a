package io.echocast.simulation;

import java.util.SplittableRandom;

/** Gives each part of a storm a seed of its own, so that any frame can be drawn by itself. */
final class Seeds {
  private Seeds() {}

  static long of(long seed, long... parts) {
    long mixed = new SplittableRandom(seed).nextLong();
    for (long part : parts) {
      mixed = new SplittableRandom(mixed ^ part).nextLong();
    }
    return mixed;
  }
}
