package io.echocast.training.loop;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * A few windows that are replaced in turn, since each is costly to read and prepare. What it holds
 * depends on the seed and the step alone, so a resumed run goes on exactly as an unbroken one.
 */
public final class WindowPool<W> {
  private record Slot<W>(long turn, W window) {}

  private final Function<SplittableRandom, W> draw;
  private final long seed;
  private final int slots;
  private final int lifetime;
  private final Map<Integer, Slot<W>> held = new HashMap<>();

  /** Keeps {@code slots} windows, and gives about {@code crops} crops from each. */
  public WindowPool(
      Function<SplittableRandom, W> draw, int batch, long seed, int slots, int crops) {
    this.draw = draw;
    this.seed = seed;
    this.slots = slots;
    this.lifetime = Math.max(1, slots * crops / batch);
  }

  /** The random numbers of a step's batch. */
  public SplittableRandom random(int step) {
    return random(-1, step);
  }

  /** One of the windows that are held at a step. */
  public W any(SplittableRandom random, int step) {
    int slot = random.nextInt(slots);
    long turn = (step + (long) slot * lifetime / slots) / lifetime;
    return held.compute(
            slot,
            (key, old) ->
                old != null && old.turn == turn
                    ? old
                    : new Slot<>(turn, draw.apply(random(slot, turn))))
        .window;
  }

  private SplittableRandom random(int stream, long number) {
    return new SplittableRandom(
        new SplittableRandom(seed * 1_000_003 + stream).nextLong() + number);
  }
}
