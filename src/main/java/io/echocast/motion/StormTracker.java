package io.echocast.motion;

import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.motion.CellLinks.Link;
import io.echocast.motion.StormTrack.Change;
import io.echocast.motion.StormTrack.RelatedTrack;
import io.echocast.motion.StormTrack.Sighting;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Follows storm cells from frame to frame, after TITAN (Dixon and Wiener, 1993), in two dimensions.
 * In a merge or a split, the pair of cells that overlap most keeps the id.
 *
 * <p>A trend is the least-squares line through the last six sightings, as in Zhang et al. (2022). A
 * centroid jumps when a cell merges, splits, changes much in size or crosses the edge of the
 * coverage. For such a step, and for the steps before a cell was first seen, the motion of the
 * whole field at that position is used instead of the centroid's.
 *
 * @param field the motion of the echo as a whole, in cells per {@code step}
 */
public record StormTracker(Grid grid, Duration step, MotionField field) {
  private static final int FITTED_STEPS = 5;
  private static final Duration MEMORY = Duration.ofHours(1);

  /** A cell whose area changes by more than this factor in a step has changed its shape. */
  private static final double STEADY_GROWTH = Math.log(1.5);

  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  /** The tracks that are alive in one frame. */
  public record Storms(Instant time, List<StormTrack> tracks) {
    /** What is known before the first frame. */
    public static final Storms NONE = new Storms(Instant.EPOCH, List.of());
  }

  /** The tracks in the last of some frames, which are oldest first. */
  public Storms follow(List<Frame> frames) {
    Storms storms = Storms.NONE;
    for (Frame frame : frames) {
      storms = next(storms, frame);
    }
    return storms;
  }

  /** The tracks in a later frame. None is followed across a gap of more than three steps. */
  public Storms next(Storms before, Frame frame) {
    Instant time = frame.time();
    Duration gap = Duration.between(before.time(), time);
    List<StormTrack> old =
        gap.compareTo(step.multipliedBy(7).dividedBy(2)) > 0 ? List.of() : before.tracks();
    List<StormCell> cells = StormCell.find(frame.dbz(), grid);
    List<Link> links = CellLinks.between(old, cells, gap, grid);
    Map<Integer, Link> heirs = new HashMap<>();
    BitSet continued = new BitSet();
    int[] children = new int[old.size()];
    for (Link link : links) {
      children[link.track()]++;
      if (!continued.get(link.track()) && heirs.putIfAbsent(link.cell(), link) == null) {
        continued.set(link.track());
      }
    }
    Map<Integer, List<Link>> byCell = links.stream().collect(Collectors.groupingBy(Link::cell));
    List<StormTrack> tracks = new ArrayList<>();
    for (int c = 0; c < cells.size(); c++) {
      Link heir = heirs.get(c);
      List<Link> parents = byCell.getOrDefault(c, List.of());
      List<RelatedTrack> others =
          parents.stream()
              .filter(link -> !link.equals(heir))
              .map(link -> new RelatedTrack(old.get(link.track()).id(), time))
              .toList();
      if (heir == null) {
        tracks.add(born(STAMP.format(time) + "-" + (c + 1), cells.get(c), time, others));
      } else {
        boolean alone = others.isEmpty() && children[heir.track()] == 1;
        tracks.add(extended(old.get(heir.track()), cells.get(c), time, gap, alone, others));
      }
    }
    return new Storms(time, List.copyOf(tracks));
  }

  private StormTrack born(String id, StormCell cell, Instant time, List<RelatedTrack> parents) {
    Change drift = drift(cell);
    List<Sighting> sightings = List.of(new Sighting(time, cell.row(), cell.column(), drift));
    return new StormTrack(id, time, cell, sightings, drift, parents, List.of());
  }

  private StormTrack extended(
      StormTrack track,
      StormCell cell,
      Instant time,
      Duration gap,
      boolean alone,
      List<RelatedTrack> met) {
    StormCell was = track.cell();
    double minutes = StormTrack.minutes(gap);
    Change drift = drift(cell);
    Change measured =
        new Change(
            (cell.row() - was.row()) / minutes,
            (cell.column() - was.column()) / minutes,
            Math.log((double) cell.size() / was.size()) / minutes);
    double stray = Math.hypot(measured.down() - drift.down(), measured.right() - drift.right());
    boolean steady =
        Math.abs(measured.growth()) * minutes <= STEADY_GROWTH
            && stray * grid.resolution() / 60 <= CellLinks.MOST_STRAY;
    Change rate = alone && steady && !cell.cutOff() && !was.cutOff() ? measured : drift;
    List<Sighting> sightings = new ArrayList<>(track.sightings());
    sightings.add(new Sighting(time, cell.row(), cell.column(), rate));
    while (sightings.size() > FITTED_STEPS + 1
        && sightings.get(0).time().isBefore(time.minus(MEMORY))) {
      sightings.remove(0);
    }
    return new StormTrack(
        track.id(),
        track.firstSeen(),
        cell,
        List.copyOf(sightings),
        fitted(sightings, drift),
        track.splitFrom(),
        Stream.concat(track.mergedFrom().stream(), met.stream())
            .filter(related -> !related.time().isBefore(sightings.get(0).time()))
            .toList());
  }

  /**
   * The least-squares trend. The slope of a line through n + 1 evenly spaced points is the mean of
   * the n steps between them, with step k weighted by k (n + 1 - k).
   */
  private static Change fitted(List<Sighting> sightings, Change drift) {
    Change trend = Change.NONE;
    int points = FITTED_STEPS + 1;
    double total = FITTED_STEPS * points * (points + 1) / 6.0;
    for (int k = 1; k <= FITTED_STEPS; k++) {
      Change rate = k < sightings.size() ? sightings.get(sightings.size() - k).rate() : drift;
      trend = trend.plus(rate, k * (points - k) / total);
    }
    return trend;
  }

  private Change drift(StormCell cell) {
    float row = (float) cell.row();
    float column = (float) cell.column();
    double minutes = StormTrack.minutes(step);
    return new Change(field.downAt(row, column) / minutes, field.rightAt(row, column) / minutes, 0);
  }
}
