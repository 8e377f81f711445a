package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Lead;
import io.echocast.grid.NwpUse;
import io.echocast.grid.Provenance;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.motion.MotionField;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of a method: the recent past and the forecast on one grid. Every product is made from
 * it.
 *
 * @param step the time from one frame or lead to the next
 * @param observed at least the latest frame, oldest first; gaps are allowed
 * @param leads the best estimate in dBZ. It may lack the leads that the caller did not ask for
 * @param motion the motion of the echo, in cells a step
 * @param ensemble null unless the caller asked for members
 */
public record Nowcast(
    Grid grid,
    Duration step,
    List<Frame> observed,
    List<Lead> leads,
    MotionField motion,
    Provenance provenance,
    @Nullable Ensemble ensemble) {

  /** How far back products look, if the observed frames reach that far. */
  public static final Duration PAST = Duration.ofHours(1);

  /** A method's result. {@code warnings} are the method's own, without those about the input. */
  public static Nowcast of(
      Nowcaster method,
      NowcastInput input,
      List<Lead> leads,
      MotionField motion,
      NwpUse nwp,
      List<String> warnings) {
    RadarSequence radar = input.radar();
    Provenance provenance =
        new Provenance(
            method.method(), method.model().orElse(null), method.simulated(), nwp, warnings);
    return new Nowcast(radar.grid(), radar.step(), radar.frames(), leads, motion, provenance, null);
  }

  public String method() {
    return provenance.method();
  }

  public @Nullable String model() {
    return provenance.model();
  }

  public List<String> warnings() {
    return provenance.warnings();
  }

  public Frame latest() {
    return observed.get(observed.size() - 1);
  }

  /** The time of the latest frame, from which lead times count. */
  public Instant referenceTime() {
    return latest().time();
  }

  /** The observed frames of the past hour, the latest included. */
  public List<Frame> pastHour() {
    Instant from = referenceTime().minus(PAST);
    return observed.stream().filter(frame -> !frame.time().isBefore(from)).toList();
  }

  /** The same forecast with a longer or shorter past, which must end in the same frame. */
  public Nowcast withObserved(List<Frame> frames) {
    return new Nowcast(grid, step, frames, leads, motion, provenance, ensemble);
  }

  public Nowcast withEnsemble(@Nullable Ensemble members) {
    return new Nowcast(grid, step, observed, leads, motion, provenance, members);
  }

  /**
   * With members that throw {@link NotFiniteException} for a NaN in a covered cell, which would
   * otherwise be counted as no rain.
   */
  public Nowcast withCheckedMembers() {
    Ensemble unchecked = ensemble;
    if (unchecked == null) {
      return this;
    }
    return withEnsemble(
        (seed, first, count, lead, cells) -> {
          List<Field> members = unchecked.draw(seed, first, count, lead, cells);
          float[] coverage = cells.cut(latest().dbz()).values();
          for (Field member : members) {
            for (int i = 0; i < coverage.length; i++) {
              if (!Float.isFinite(member.values()[i]) && !Float.isNaN(coverage[i])) {
                throw new NotFiniteException();
              }
            }
          }
          return members;
        });
  }

  /** Adds warnings after those that it has. */
  public Nowcast withWarnings(List<String> more) {
    return withWarnings(warnings(), more);
  }

  /** Adds warnings before the others, so that they fit in a reply's headers. */
  public Nowcast withWarningsFirst(List<String> more) {
    return withWarnings(more, warnings());
  }

  private Nowcast withWarnings(List<String> first, List<String> last) {
    List<String> all = Stream.concat(first.stream(), last.stream()).distinct().toList();
    return new Nowcast(grid, step, observed, leads, motion, provenance.withWarnings(all), ensemble);
  }

  /** A duration in minutes, which need not be whole. */
  public static double minutes(Duration duration) {
    return duration.toMillis() / 60_000.0;
  }
}
