package io.echocast.training;

import static io.echocast.grid.RadarSequence.INPUTS;
import static io.echocast.grid.RadarSequence.LEADS;

import io.echocast.forecast.Scene;
import io.echocast.grid.Background;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.NwpVariable;
import io.echocast.grid.Observations;
import io.echocast.grid.RadarSequence;
import io.echocast.nets.NwpInputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws random windows from an archive. */
final class Windows {
  /** A window may start this many frames before its event, which short events' late leads need. */
  private static final int EARLY = 4;

  /** A window with a smaller share of echo at 15 dBZ is drawn again, a few times. */
  private static final double DULL = 0.005;

  private final FrameCache frames;
  private final NwpInputs inputs;
  private final boolean aligned;
  private final boolean altered;
  private final int lead;
  private final List<Archive.Event> events;
  private final long[] ends;

  /**
   * Windows that reach at least to {@code lead}.
   *
   * @param altered whether to vary their resolution, cadence and calibration, as training does
   */
  Windows(FrameCache frames, NwpInputs inputs, boolean aligned, boolean altered, int lead) {
    this.frames = frames;
    this.inputs = inputs;
    this.aligned = aligned;
    this.altered = altered;
    this.lead = lead;
    events =
        frames.archive().events().stream()
            .filter(event -> event.frames() >= INPUTS - EARLY + lead)
            .toList();
    if (events.isEmpty()) {
      throw new InputException(
          "No "
              + (altered ? "training" : "validation")
              + " event is long enough for lead "
              + lead
              + ". Give events of "
              + (INPUTS + LEADS)
              + " or more frames without a gap.");
    }
    ends = events.stream().mapToLong(Archive.Event::frames).toArray();
    Arrays.parallelPrefix(ends, Long::sum);
  }

  Window draw(SplittableRandom random) {
    for (int tries = 1; ; tries++) {
      int found = Arrays.binarySearch(ends, 1 + random.nextLong(ends[ends.length - 1]));
      Archive.Event event = events.get(found < 0 ? -found - 1 : found);
      // Every other frame makes a slower radar. NWP fields are paired at the true cadence only.
      boolean slow =
          altered
              && inputs.isNone()
              && event.step().toMinutes() < 8
              && event.frames() >= 2 * (INPUTS + Math.max(lead, 8))
              && random.nextInt(4) == 0;
      int stride = slow ? 2 : 1;
      int latest = latest(event, stride, random);
      Lens lens = Lens.random(event.grid(), random, altered);
      if (tries == 8 || !isDull(lens.field(frames.frame(event, latest)))) {
        return window(event, latest, stride, lens, random);
      }
    }
  }

  /** The latest frame of the input: the more leads follow one, the more often it is taken. */
  private int latest(Archive.Event event, int stride, SplittableRandom random) {
    int last = event.frames() - 1 - lead * stride;
    int first = Math.min(last, (INPUTS - 1 - (altered && inputs.isNone() ? EARLY : 0)) * stride);
    int latest;
    do {
      latest = random.nextInt(first, last + 1);
    } while (random.nextInt(LEADS) >= (event.frames() - 1 - latest) / stride);
    return latest;
  }

  private Window window(
      Archive.Event event, int latest, int stride, Lens lens, SplittableRandom random) {
    int first = latest - (INPUTS - 1) * stride;
    List<Frame> past = new ArrayList<>();
    for (int frame = first; frame <= latest; frame += stride) {
      past.add(
          new Frame(
              event.start().plus(event.step().multipliedBy(frame)),
              lens.field(frames.frame(event, frame))));
    }
    Background background =
        first < 0 || stride > 1
            ? Background.NONE
            : frames.archive().background(event, first, INPUTS);
    RadarSequence radar =
        new RadarSequence(lens.grid(event.grid()), event.step().multipliedBy(stride), past);
    List<FrameCache.Packed> later =
        IntStream.rangeClosed(1, Math.min(LEADS, (event.frames() - 1 - latest) / stride))
            .mapToObj(ahead -> frames.frame(event, latest + ahead * stride))
            .toList();
    return new Window(
        new Scene(
            new Observations(radar, altered ? thinned(background, random) : background, List.of()),
            inputs,
            aligned),
        lens,
        later);
  }

  /** Now and then without wind or humidity, so that the model copes when a field does not come. */
  private static Background thinned(Background background, SplittableRandom random) {
    boolean wind = random.nextInt(12) > 0;
    boolean humidity = random.nextInt(12) > 0;
    return new Background(
        background.layers().stream()
            .filter(layer -> layer.variable() == NwpVariable.RH ? humidity : wind)
            .toList(),
        List.of());
  }

  private static boolean isDull(Field dbz) {
    int wet = 0;
    for (float value : dbz.values()) {
      wet += value >= 15 ? 1 : 0;
    }
    return wet < DULL * dbz.values().length;
  }
}
