package io.echocast.training.mrdcgan;

import static io.echocast.grid.input.RadarSequence.INPUTS;
import static io.echocast.grid.input.RadarSequence.LEADS;

import io.echocast.grid.InputException;
import io.echocast.grid.input.NwpBackground;
import io.echocast.training.samples.Archive;
import io.echocast.training.samples.Archive.Event;
import io.echocast.training.samples.Augmentation;
import io.echocast.training.samples.EventChooser;
import io.echocast.training.samples.FrameCache;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws random windows from an archive, around places where it rains. */
final class TrainingWindowSampler {
  /** How far windows differ from what was observed. */
  enum Variation {
    NONE(0, 0),
    /** Another time step and calibration, which leave the echo's texture real. */
    CALIBRATION(0, 0),
    /** Also another resolution, clutter, standing patterns, and some wholly simulated skies. */
    ALL(0.25, 0.6);

    /** The share of simulated skies, and the chance that one has hills. Clutter is rarer. */
    private final double simulated;

    private final double standing;

    Variation(double simulated, double standing) {
      this.simulated = simulated;
      this.standing = standing;
    }

    private boolean altersTexture() {
      return simulated > 0;
    }
  }

  /** With events of so many frames the last four leads are not observed, but can be forecast. */
  private static final int SHORTEST_ARCHIVE = INPUTS + LEADS - 4;

  /** The tries at finding a cell with rain to centre a window on. */
  private static final int TRIES = 200;

  private static final float RAIN_DBZ = 20;

  private final FrameCache frames;
  private final Variation variation;
  private final int side;
  private final int lead;
  private final EventChooser anyEvent;
  private final List<Event> withNwp;

  /**
   * For windows of at most {@code side} cells a side that reach at least to {@code lead}.
   *
   * @param nwp whether NWP fields are wanted; if so, events that have them get half of the draws
   */
  TrainingWindowSampler(FrameCache frames, Variation variation, boolean nwp, int side, int lead) {
    this.frames = frames;
    this.variation = variation;
    this.side = side;
    this.lead = lead;
    List<Event> events =
        frames.archive().events().stream().filter(e -> e.frames() >= INPUTS + lead).toList();
    anyEvent = new EventChooser(events);
    withNwp = events.stream().filter(event -> nwp && hasNwp(event)).toList();
  }

  /** Throws unless some event is long enough to train or validate every stage. */
  static void requireLongEvent(Archive archive, String use) {
    if (archive.events().stream().noneMatch(event -> event.frames() >= SHORTEST_ARCHIVE)) {
      throw new InputException(
          "No %s event is long enough for lead %d. Give events of %d or more frames without a gap."
              .formatted(use, LEADS, INPUTS + LEADS));
    }
  }

  TrainingWindow draw(SplittableRandom random) {
    boolean fused = !withNwp.isEmpty() && random.nextBoolean();
    Event event = fused ? withNwp.get(random.nextInt(withNwp.size())) : anyEvent.draw(random);
    boolean nwp = fused || withNwp.contains(event);
    TrainingWindow window = observed(event, nwp, random);
    if (variation == Variation.NONE || nwp) {
      return window;
    }
    boolean simulated = variation.altersTexture() && random.nextDouble() < variation.simulated;
    if (simulated && random.nextInt(5) == 0) {
      return LoneStorms.over(window, random);
    } else if (simulated) {
      window = SteadySky.over(window, random);
    } else if (random.nextDouble() < 0.6) {
      window = RadarEffects.recalibrated(window, random);
    }
    double chance = !variation.altersTexture() ? 0 : simulated ? variation.standing : 0.06;
    if (random.nextDouble() < chance) {
      window = RadarEffects.withHills(window, random);
    }
    return random.nextDouble() < chance * 0.7 ? RadarEffects.withClutter(window, random) : window;
  }

  /** A window of an event that has NWP fields, if they are wanted and there is one. */
  Optional<TrainingWindow> drawWithNwp(SplittableRandom random) {
    return withNwp.isEmpty()
        ? Optional.empty()
        : Optional.of(observed(withNwp.get(random.nextInt(withNwp.size())), true, random));
  }

  private TrainingWindow observed(Event event, boolean nwp, SplittableRandom random) {
    // NWP fields are paired with the true time step only.
    int stride = variation == Variation.NONE || nwp ? 1 : stride(event, random);
    int latest = latest(event, stride, random);
    int leads = Math.min(LEADS, (event.frames() - 1 - latest) / stride);
    List<FrameCache.Packed> packed =
        IntStream.rangeClosed(1 - INPUTS, leads)
            .mapToObj(ahead -> frames.frame(event, latest + ahead * stride))
            .toList();
    Augmentation view = view(packed.get(INPUTS - 1), !nwp && variation.altersTexture(), random);
    return new TrainingWindow(
        view.grid(event.grid()),
        event.step().multipliedBy(stride),
        leads,
        nwp ? frames.archive().background(event, latest + 1 - INPUTS, INPUTS) : NwpBackground.NONE,
        (ahead, row, column) -> view.at(packed.get(INPUTS - 1 + ahead), row, column));
  }

  /** Now and then every second or third frame, as from a slower radar. */
  private int stride(Event event, SplittableRandom random) {
    int stride = random.nextInt(5) > 0 ? 1 : random.nextInt(2, 4);
    while (stride > 1
        && (event.step().toMinutes() * stride > 15
            || event.frames() <= stride * (INPUTS - 1 + Math.max(lead, 8)))) {
      stride--;
    }
    return stride;
  }

  /** The latest frame of the input: the more leads follow one, the more often it is taken. */
  private int latest(Event event, int stride, SplittableRandom random) {
    int latest;
    do {
      latest = random.nextInt((INPUTS - 1) * stride, event.frames() - lead * stride);
    } while (random.nextInt(LEADS) >= (event.frames() - 1 - latest) / stride);
    return latest;
  }

  /** Only the latest input frame decides the place: choosing by the outcome would teach growth. */
  private Augmentation view(FrameCache.Packed latest, boolean rescale, SplittableRandom random) {
    double widest = Math.min(2.0, Math.min(latest.rows(), latest.columns()) / (double) side);
    float zoom =
        rescale && random.nextDouble() < 0.35
            ? (float) Math.exp(random.nextDouble(Math.log(0.6), Math.log(Math.max(1, widest))))
            : 1;
    int row = 0;
    int column = 0;
    for (int k = 0; k < TRIES && (k == 0 || !(latest.at(row, column) >= RAIN_DBZ)); k++) {
      row = random.nextInt(latest.rows());
      column = random.nextInt(latest.columns());
    }
    int rows = Math.min(side, (int) (latest.rows() / zoom));
    int columns = Math.min(side, (int) (latest.columns() / zoom));
    float[] offsets = new float[rows * columns];
    return new Augmentation(
        start(row, rows * zoom, latest.rows(), random),
        start(column, columns * zoom, latest.columns(), random),
        rows,
        columns,
        zoom,
        offsets,
        0);
  }

  private static int start(int centre, float length, int size, SplittableRandom random) {
    double start = centre - length * random.nextDouble(0.2, 0.8);
    return (int) Math.max(0, Math.min(size - length, start));
  }

  private boolean hasNwp(Event event) {
    return !frames.archive().background(event, 0, INPUTS).layers().isEmpty();
  }
}
