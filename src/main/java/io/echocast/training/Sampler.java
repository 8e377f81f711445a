package io.echocast.training;

import io.echocast.motion.Patch;
import io.echocast.nets.Encoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A stage's batches. Preparing a window is costly, so crops come from a small pool whose windows
 * are replaced in turn. A batch depends on the seed and its step alone, so a resumed run goes on
 * exactly as an unbroken one.
 */
final class Sampler {
  /** The leads that one past is followed to, when all are trained: the encoder is the dear part. */
  private static final int LEADS_A_PAST = 4;

  private record Slot(long turn, Window window) {}

  private final Windows windows;
  private final Stage stage;
  private final long seed;
  private final int slots;
  private final int lifetime;
  private final Map<Integer, Slot> pool = new HashMap<>();

  /** Keeps {@code slots} windows, and takes about {@code crops} crops from each. */
  Sampler(Windows windows, Stage stage, long seed, int slots, int crops) {
    this.windows = windows;
    this.stage = stage;
    this.seed = seed;
    this.slots = slots;
    this.lifetime = Math.max(1, slots * crops / stage.batch());
  }

  Batch batch(int step) {
    SplittableRandom random = random(-1, step);
    List<Encoder.Input> pasts = new ArrayList<>();
    List<Batch.Future> futures = new ArrayList<>();
    for (int k = 0; k < stage.batch(); k++) {
      Window window = window(random.nextInt(slots), step);
      int reach = window.later().size();
      Patch source =
          window.source(
              stage.lead() > 0 ? stage.lead() : 1 + random.nextInt(reach), stage.crop(), random);
      pasts.add(window.scene().past(source));
      if (stage.lead() > 0) {
        futures.add(window.future(source, stage.lead()));
      } else {
        for (int part = 0; part < LEADS_A_PAST; part++) {
          futures.add(
              window.future(
                  source, 1 + (int) (reach * (part + random.nextDouble()) / LEADS_A_PAST)));
        }
      }
    }
    return new Batch(pasts, futures, random.nextFloat());
  }

  private Window window(int slot, int step) {
    long turn = (step + (long) slot * lifetime / slots) / lifetime;
    return pool.compute(
            slot,
            (key, held) ->
                held != null && held.turn == turn
                    ? held
                    : new Slot(turn, windows.draw(random(slot, turn))))
        .window;
  }

  private SplittableRandom random(int stream, long number) {
    return new SplittableRandom(
        new SplittableRandom(seed * 1_000_003 + stream).nextLong() + number);
  }
}
