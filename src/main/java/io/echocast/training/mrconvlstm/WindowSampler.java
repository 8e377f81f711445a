package io.echocast.training.mrconvlstm;

import static io.echocast.grid.input.RadarSequence.INPUTS;
import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.forecast.mrconvlstm.NetworkFeatures;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.NwpBackground;
import io.echocast.grid.input.NwpVariable;
import io.echocast.grid.input.RadarSequence;
import io.echocast.grid.interpolation.Smoothing;
import io.echocast.motion.LagrangianFrames;
import io.echocast.motion.MotionEstimates;
import io.echocast.motion.MotionField;
import io.echocast.nets.files.NwpInputs;
import io.echocast.training.samples.Archive;
import io.echocast.training.samples.Augmentation;
import io.echocast.training.samples.EventChooser;
import io.echocast.training.samples.FrameCache;
import io.echocast.training.samples.FrameWindow;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Draws random windows from an archive, evenly across its providers. */
public final class WindowSampler {
  /** A window may start this many frames before its event, which short events' late leads need. */
  private static final int EARLY = 4;

  /** A window with a smaller share of echo at 15 dBZ is drawn again, a few times. */
  private static final double DULL = 0.005;

  /** What the windows are for. */
  public enum Use {
    VALIDATION,
    /** Training on the events as they were observed. */
    PLAIN,
    /**
     * Training on events whose resolution, cadence, calibration and direction in time are varied.
     */
    VARIED
  }

  /**
   * A stretch of an event.
   *
   * @param stride 2 for every other frame, as from a slower radar
   * @param backwards whether time runs backwards. Archives hold the storms that grew, and without
   *     this a network learns that storms do
   */
  private record Clip(Archive.Event event, int latest, int stride, boolean backwards) {}

  private final FrameCache frames;
  private final NwpInputs inputs;
  private final boolean aligned;
  private final Use use;
  private final int lead;
  private final EventChooser chooser;

  /** Windows that reach at least to {@code lead}. */
  public WindowSampler(FrameCache frames, NwpInputs inputs, boolean aligned, Use use, int lead) {
    this.frames = frames;
    this.inputs = inputs;
    this.aligned = aligned;
    this.use = use;
    this.lead = lead;
    List<Archive.Event> events =
        frames.archive().events().stream()
            .filter(event -> event.frames() >= INPUTS - EARLY + lead)
            .toList();
    if (events.isEmpty()) {
      throw new InputException(
          "No "
              + (use == Use.VALIDATION ? "validation" : "training")
              + " event is long enough for lead "
              + lead
              + ". Give events of "
              + (INPUTS + LEADS)
              + " or more frames without a gap.");
    }
    chooser = new EventChooser(events);
  }

  FeatureWindow draw(SplittableRandom random) {
    return draw(random, EARLY, (clip, augmentation) -> window(clip, augmentation, random));
  }

  /** A window's frames. It has all ten past frames if its event is long enough. */
  public FrameWindow frameWindow(SplittableRandom random) {
    return draw(random, 0, this::frameWindow);
  }

  private FrameWindow frameWindow(Clip clip, Augmentation augmentation) {
    List<FrameCache.Packed> all =
        IntStream.rangeClosed(1 - INPUTS, reach(clip))
            .mapToObj(ahead -> frame(clip, ahead))
            .toList();
    if (!aligned) {
      return new FrameWindow(augmentation, all, LagrangianFrames.UNMOVED);
    }
    List<Field> halved =
        all.stream().limit(INPUTS).map(augmentation::field).map(Smoothing::halve).toList();
    MotionEstimates motion = MotionEstimates.of(halved, MotionField.uniform(0, 0));
    return new FrameWindow(augmentation, all, LagrangianFrames.of(motion));
  }

  /** The leads that were observed. */
  private static int reach(Clip clip) {
    return Math.min(LEADS, (clip.event.frames() - 1 - clip.latest) / clip.stride);
  }

  private <W> W draw(
      SplittableRandom random, int early, BiFunction<Clip, Augmentation, W> prepare) {
    // NWP fields are paired with the true order and cadence only.
    boolean free = use == Use.VARIED && inputs.isNone();
    for (int tries = 1; ; tries++) {
      Archive.Event event = chooser.draw(random);
      boolean slow =
          free
              && event.step().toMinutes() < 8
              && event.frames() >= 2 * (INPUTS + Math.max(lead, 8))
              && random.nextInt(4) == 0;
      int stride = slow ? 2 : 1;
      Clip clip =
          new Clip(
              event,
              latest(event, stride, free ? early : 0, random),
              stride,
              free && random.nextDouble() < 0.35f);
      Augmentation augmentation = Augmentation.random(event.grid(), random, use == Use.VARIED);
      if (tries == 8 || !isDull(augmentation.field(frame(clip, 0)))) {
        return prepare.apply(clip, augmentation);
      }
    }
  }

  /** The latest frame of the input: the more leads follow one, the more often it is taken. */
  private int latest(Archive.Event event, int stride, int early, SplittableRandom random) {
    int last = event.frames() - 1 - lead * stride;
    int first = Math.min(last, (INPUTS - 1 - early) * stride);
    int latest;
    do {
      latest = random.nextInt(first, last + 1);
    } while (random.nextInt(LEADS) >= (event.frames() - 1 - latest) / stride);
    return latest;
  }

  /** The frame so many steps after a clip's latest. */
  private FrameCache.Packed frame(Clip clip, int ahead) {
    int frame = clip.latest + ahead * clip.stride;
    return frames.frame(
        clip.event, clip.backwards && frame >= 0 ? clip.event.frames() - 1 - frame : frame);
  }

  private FeatureWindow window(Clip clip, Augmentation augmentation, SplittableRandom random) {
    Archive.Event event = clip.event;
    Duration step = event.step().multipliedBy(clip.stride);
    List<Frame> past =
        IntStream.rangeClosed(1 - INPUTS, 0)
            .mapToObj(
                ahead ->
                    new Frame(
                        event
                            .start()
                            .plus(event.step().multipliedBy(clip.latest))
                            .plus(step.multipliedBy(ahead)),
                        augmentation.field(frame(clip, ahead))))
            .toList();
    int first = clip.latest + 1 - INPUTS;
    NwpBackground background =
        first < 0 || clip.stride > 1 || clip.backwards
            ? NwpBackground.NONE
            : frames.archive().background(event, first, INPUTS);
    NowcastInput input =
        new NowcastInput(
            new RadarSequence(augmentation.grid(event.grid()), step, past),
            use == Use.VALIDATION ? background : thinned(background, random),
            List.of());
    List<FrameCache.Packed> later =
        IntStream.rangeClosed(1, reach(clip)).mapToObj(ahead -> frame(clip, ahead)).toList();
    return new FeatureWindow(new NetworkFeatures(input, inputs, aligned), augmentation, later);
  }

  /** Now and then without wind or humidity, so that the model copes when a field does not come. */
  private static NwpBackground thinned(NwpBackground background, SplittableRandom random) {
    boolean wind = random.nextInt(12) > 0;
    boolean humidity = random.nextInt(12) > 0;
    return new NwpBackground(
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
