package io.echocast.io.format;

import org.jspecify.annotations.Nullable;

/**
 * The heap that reading is about to take, told before it is allocated.
 *
 * @param holding whether some of {@code kept} has been taken already
 * @param kept the bytes that stay in use: the values of JSON files and NWP fields
 * @param passing the bytes that decoding one frame may take besides
 * @param frames those of a nowcast, once they are known
 */
public record MemoryDemand(boolean holding, long kept, long passing, @Nullable Frames frames) {
  /** How many frames a nowcast starts from, and their size. */
  public record Frames(int count, int rows, int columns) {}
}
