package io.echocast.datasets;

import io.echocast.grid.input.RadarSequence;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Frames on one grid that follow each other at one cadence.
 *
 * @param track series with the same track are from one continuous record. Those of different tracks
 *     may have the same times
 */
record FrameSeries(int track, Duration step, List<FrameSeries.Entry> frames) {
  /** The fewest frames that hold an input and a target. */
  static final int SHORTEST = RadarSequence.INPUTS + 1;

  /**
   * A frame that has been stored.
   *
   * @param area the share of its cells that the radar sees
   * @param echo the share of those with 20 dBZ or more
   */
  record Entry(
      String file, int grid, Instant time, long offset, int checksum, float area, float echo) {}

  Instant start() {
    return frames.get(0).time();
  }

  Instant end() {
    return frames.get(frames.size() - 1).time();
  }

  int grid() {
    return frames.get(0).grid();
  }

  int windows() {
    return Math.max(0, frames.size() - RadarSequence.INPUTS);
  }

  FrameSeries slice(int from, int to) {
    return new FrameSeries(track, step, frames.subList(from, to));
  }
}
