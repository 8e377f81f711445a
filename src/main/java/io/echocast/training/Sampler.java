package io.echocast.training;

import io.echocast.motion.Patch;
import io.echocast.nets.Encoder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The batches of an encoder and its generator. */
final class Sampler {
  /** The leads that one past is followed to, when all are trained: the encoder is the dear part. */
  private static final int LEADS_A_PAST = 4;

  private final Pool<Window> pool;
  private final Stage stage;

  /** Keeps {@code slots} windows, and takes about {@code crops} crops from each. */
  Sampler(Windows windows, Stage stage, long seed, int slots, int crops) {
    this.pool = new Pool<>(windows::draw, stage, seed, slots, crops);
    this.stage = stage;
  }

  Batch batch(int step) {
    SplittableRandom random = pool.random(step);
    List<Encoder.Input> pasts = new ArrayList<>();
    List<Batch.Future> futures = new ArrayList<>();
    for (int k = 0; k < stage.batch(); k++) {
      Window window = pool.any(random, step);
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
}
