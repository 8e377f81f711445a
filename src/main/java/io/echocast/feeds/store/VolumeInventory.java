package io.echocast.feeds.store;

import io.echocast.grid.StoredGrid;
import io.echocast.io.mosaic.VolumeAssembly;
import io.echocast.polar.FrameGrouping;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a feed of radar volumes keeps beside its frames: each radar's own part of each frame, so
 * that a frame can be made again when a radar is late.
 *
 * @param grid the feed's grid, which grows when a new radar arrives; null if it is not known
 */
public record VolumeInventory(@Nullable StoredGrid grid, NavigableMap<Instant, FrameParts> frames) {
  /** The series that the files are in. */
  public static final String SERIES = "volumes";

  public static final VolumeInventory NONE =
      new VolumeInventory(null, Collections.emptyNavigableMap());

  /**
   * The parts of one frame.
   *
   * @param radars by {@link io.echocast.polar.Site#key}
   * @param due when the frame is made even if a radar is missing; null once it has been
   */
  public record FrameParts(Map<String, RadarPart> radars, @Nullable Instant due) {}

  /**
   * One radar's volume in a frame.
   *
   * @param time when the volume starts
   * @param sweeps how many of reflectivity it has
   * @param layer the {@link StoredField} of its echo, on the cells that it reaches
   * @param sweepFiles if it comes a sweep a file, those so far, by a key for each
   */
  public record RadarPart(
      String id, Instant time, int sweeps, String layer, Map<String, SweepFile> sweepFiles) {}

  /** A copy of an uploaded file, and the name that it came under. */
  public record SweepFile(String name, String file) {}

  /**
   * The time of the frame that a volume belongs to, which may be a new one. A radar keeps the
   * offset from the frames' times that it had before, so the cadence stays steady whichever radar
   * arrives first.
   */
  public Instant frameFor(String radar, Instant time, Duration step) {
    Map.Entry<Instant, RadarPart> nearest = nearest(radar, time).orElse(null);
    double spread = FrameGrouping.WIDEST_SPREAD * step.toSeconds();
    long offset = 0;
    if (nearest != null) {
      if (apart(nearest.getValue().time(), time) <= VolumeAssembly.SAME_VOLUME.toSeconds()) {
        return nearest.getKey();
      }
      offset = Duration.between(nearest.getKey(), nearest.getValue().time()).toSeconds();
      // A radar with a slightly longer or shorter cycle drifts, and must move on a frame at last.
      offset -= Math.abs(offset) < spread ? 0 : Long.signum(offset) * step.toSeconds();
    }
    Instant target = time.minusSeconds(offset);
    double reach = nearest == null ? spread : step.toSeconds() / 2.0;
    return frames.entrySet().stream()
        .filter(frame -> !frame.getValue().radars().containsKey(radar))
        .map(Map.Entry::getKey)
        .filter(frame -> apart(frame, target) < reach)
        .min(Comparator.comparingLong(frame -> apart(frame, target)))
        .orElse(target);
  }

  /** Whether a radar among several has another volume much less than a step from this one. */
  public boolean isBetweenSteps(String radar, Instant time, Duration step) {
    return radars().size() > 1
        && nearest(radar, time)
            .map(other -> apart(other.getValue().time(), time))
            .filter(s -> s > VolumeAssembly.SAME_VOLUME.toSeconds() && s < 0.75 * step.toSeconds())
            .isPresent();
  }

  /** The time between the frames so far. */
  public Duration step() {
    return FrameGrouping.medianInterval(List.of(frames.keySet()))
        .orElse(FrameGrouping.DEFAULT_CYCLE);
  }

  /** The identifiers of all radars that have a part in any frame, by key. */
  public Map<String, String> radars() {
    Map<String, String> radars = new TreeMap<>();
    frames.values().forEach(f -> f.radars().forEach((key, part) -> radars.put(key, part.id())));
    return radars;
  }

  /** The radars of the frame before that a frame lacks, whole or some sweeps of. */
  public List<String> awaited(Instant frame) {
    Map.Entry<Instant, FrameParts> before = frames.lowerEntry(frame);
    Map<String, RadarPart> present = Objects.requireNonNull(frames.get(frame)).radars();
    List<String> awaited = new ArrayList<>();
    if (before != null) {
      before
          .getValue()
          .radars()
          .forEach(
              (key, earlier) -> {
                RadarPart part = present.get(key);
                if (part == null
                    || (!part.sweepFiles().isEmpty() && part.sweeps() < earlier.sweeps())) {
                  awaited.add(earlier.id());
                }
              });
    }
    return awaited;
  }

  /** Whether a frame has waited long enough. */
  public boolean isOverdue(Instant now) {
    return frames.values().stream()
        .map(FrameParts::due)
        .anyMatch(d -> d != null && !d.isAfter(now));
  }

  public VolumeInventory with(Instant frame, FrameParts parts) {
    NavigableMap<Instant, FrameParts> changed = new TreeMap<>(frames);
    changed.put(frame, parts);
    return new VolumeInventory(grid, changed);
  }

  /** A copy without the frames before a time. */
  public VolumeInventory from(Instant horizon) {
    return new VolumeInventory(grid, new TreeMap<>(frames.tailMap(horizon, true)));
  }

  Stream<String> files() {
    return frames.values().stream()
        .flatMap(frame -> frame.radars().values().stream())
        .flatMap(
            part ->
                Stream.concat(
                    Stream.of(part.layer()),
                    part.sweepFiles().values().stream().map(SweepFile::file)));
  }

  /** The radar's volume that is nearest to a time, with the time of its frame. */
  private Optional<Map.Entry<Instant, RadarPart>> nearest(String radar, Instant time) {
    return frames.entrySet().stream()
        .flatMap(
            frame ->
                Stream.ofNullable(frame.getValue().radars().get(radar))
                    .map(part -> Map.entry(frame.getKey(), part)))
        .min(Comparator.comparingLong(found -> apart(found.getValue().time(), time)));
  }

  private static long apart(Instant a, Instant b) {
    return Duration.between(a, b).abs().toSeconds();
  }
}
