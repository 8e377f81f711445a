package io.echocast.io.mosaic;

import io.echocast.io.format.VolumeFile;
import io.echocast.polar.FrameGrouping;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts files into volumes. A volume may come whole, a quantity a file, or a sweep a file. */
public final class VolumeAssembly {
  /** The cycle of a radar that sends a sweep a file, if nothing shows it. */
  public static final Duration USUAL_CYCLE = Duration.ofMinutes(5);

  /** Files of one radar that start this close together are of one volume. */
  public static final Duration SAME_VOLUME = Duration.ofSeconds(30);

  /** How long before its cycle a first sweep may start, in seconds. */
  private static final long EARLY = 10;

  private static final Duration LONGEST_VOLUME = Duration.ofMinutes(15);

  private VolumeAssembly() {}

  /**
   * The volumes in some files, oldest first.
   *
   * @param cycle the time in which a radar scans a volume that comes a sweep a file, or null to
   *     find it from the files
   */
  public static List<RadarVolume> of(List<VolumeSource> files, @Nullable Duration cycle) {
    List<RadarVolume> volumes = new ArrayList<>();
    Map<String, List<VolumeSource>> radars =
        files.stream().collect(Collectors.groupingBy(file -> file.content().site().key()));
    for (List<VolumeSource> own : radars.values()) {
      Map<Boolean, List<VolumeSource>> kinds =
          own.stream().collect(Collectors.partitioningBy(file -> file.content().isOneSweep()));
      NavigableMap<Instant, List<VolumeSource>> byTime = new TreeMap<>();
      kinds
          .getOrDefault(false, List.of())
          .forEach(file -> add(byTime, file.content().time(), file));
      List<VolumeSource> sweeps = kinds.getOrDefault(true, List.of());
      UnaryOperator<Instant> start = volumeStart(sweeps, cycle);
      sweeps.forEach(file -> add(byTime, start.apply(file.content().time()), file));
      byTime.forEach((time, sources) -> volumes.add(new RadarVolume(time, sources)));
    }
    volumes.sort(
        Comparator.comparing(RadarVolume::time).thenComparing(volume -> volume.site().key()));
    return volumes;
  }

  private static void add(
      NavigableMap<Instant, List<VolumeSource>> byTime, Instant time, VolumeSource file) {
    Instant near = byTime.ceilingKey(time.minus(SAME_VOLUME));
    Instant key = near == null || near.isAfter(time.plus(SAME_VOLUME)) ? time : near;
    List<VolumeSource> sources = byTime.computeIfAbsent(key, unused -> new ArrayList<>());
    if (sources.stream().anyMatch(other -> other.key().equals(file.key()))) {
      file.context()
          .warn(
              "A volume or sweep of radar %s came more than once, and the last one is used."
                  .formatted(file.content().site().id()));
    }
    sources.add(file);
  }

  /** Maps the start of one radar's sweep to that of its volume. */
  private static UnaryOperator<Instant> volumeStart(
      List<VolumeSource> sweeps, @Nullable Duration cycle) {
    if (cycle != null) {
      return time -> cycleStart(time, cycle.toSeconds());
    }
    Map<Long, Set<Instant>> byElevation = new HashMap<>();
    for (VolumeSource sweep : sweeps) {
      VolumeFile file = sweep.content();
      byElevation
          .computeIfAbsent(Math.round(file.sweeps().get(0).elevation() * 5), e -> new HashSet<>())
          .add(file.time());
    }
    if (byElevation.size() < 2) {
      return time -> time;
    }
    NavigableSet<Instant> times =
        byElevation.values().stream()
            .flatMap(Set::stream)
            .collect(Collectors.toCollection(TreeSet::new));
    Optional<Duration> found = FrameGrouping.medianInterval(byElevation.values());
    if (found.isEmpty() && times.first().plus(LONGEST_VOLUME).isAfter(times.last())) {
      return time -> times.first();
    }
    long seconds = Math.round(found.orElse(USUAL_CYCLE).toSeconds() / 30.0) * 30;
    return time -> cycleStart(time, seconds);
  }

  /** Radars that send a sweep a file start their cycles by the clock. */
  private static Instant cycleStart(Instant time, long cycle) {
    return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond() + EARLY, cycle) * cycle);
  }
}
