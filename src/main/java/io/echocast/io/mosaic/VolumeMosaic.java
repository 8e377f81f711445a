package io.echocast.io.mosaic;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.io.format.RadarFile;
import io.echocast.io.format.RadarFile.Scan;
import io.echocast.io.format.RadarUnit;
import io.echocast.io.format.Raster;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.VolumeFile;
import io.echocast.polar.Coverage;
import io.echocast.polar.FrameGrouping;
import io.echocast.polar.FrameGrouping.Start;
import io.echocast.polar.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Presents volumes as the frames of a mosaic, so that what follows need not know of volumes. */
public final class VolumeMosaic {
  /** With a box, the grid reaches as far as echo at 40 m/s travels in 20 steps of 15 minutes. */
  private static final double MARGIN = 720_000;

  private VolumeMosaic() {}

  /** The frames of some volumes. Each is gridded when it is read. */
  public static RadarFile of(List<RadarVolume> volumes, ReadContext context) {
    ReadOptions options = context.options();
    List<Coverage> radars = widest(volumes);
    Grid grid = options.mosaicGrid(MARGIN).around(radars);
    options.limits().checkCells(grid.rows(), grid.columns());
    grid.checkRoundTrip();
    options.bbox().ifPresent(box -> requireRadar(box.window(grid).cut(grid), radars));

    Map<Start, RadarVolume> byStart = new HashMap<>();
    Map<String, Integer> usualSweeps = new HashMap<>();
    for (RadarVolume volume : volumes) {
      byStart.put(new Start(volume.site().key(), volume.time()), volume);
      usualSweeps.merge(volume.site().key(), volume.elevations().size(), Math::max);
    }
    List<Site> expected =
        radars.stream().filter(r -> r.window(grid).isPresent()).map(Coverage::site).toList();
    List<Scan> scans = new ArrayList<>();
    FrameGrouping.of(byStart.keySet(), options.step().orElse(null))
        .forEach(
            (time, starts) -> {
              List<RadarVolume> frame =
                  starts.stream().map(start -> Objects.requireNonNull(byStart.get(start))).toList();
              Raster raster =
                  window -> {
                    warnOfGaps(time, frame, expected, usualSweeps, context);
                    Field dbz = Field.filled(window.rows(), window.columns(), Float.NaN);
                    frame.forEach(volume -> volume.addTo(window.cut(grid), dbz.values()));
                    return dbz.values();
                  };
              scans.add(new Scan(time, raster));
            });
    VolumeFile first = volumes.get(0).sources().get(0).content();
    return new RadarFile(first.format(), first.variable(), RadarUnit.DBZ, grid, scans);
  }

  /** The volumes that have reflectivity. It is an error if there are none. */
  public static List<RadarVolume> withReflectivity(List<RadarVolume> volumes) {
    List<RadarVolume> kept = volumes.stream().filter(v -> !v.elevations().isEmpty()).toList();
    if (kept.isEmpty()) {
      throw new InputException(
          "'%s': It holds only velocity. Send the volume's reflectivity with it."
              .formatted(volumes.get(0).sources().get(0).context().source().name()));
    }
    return kept;
  }

  /** Each radar's coverage in the volume that reaches furthest. */
  public static List<Coverage> widest(List<RadarVolume> volumes) {
    Map<String, Coverage> radars = new TreeMap<>();
    for (RadarVolume volume : volumes) {
      radars.merge(
          volume.site().key(), volume.coverage(), (a, b) -> b.radius() > a.radius() ? b : a);
    }
    return List.copyOf(radars.values());
  }

  /** The warning on a frame that lacks these radars. */
  public static String missing(Instant frame, Collection<String> radars) {
    return "The frame of %s has no volume of radar %s. What no other radar covers is no data."
        .formatted(frame, ReadContext.list(radars));
  }

  /** The warning on a frame that lacks some sweeps of these radars. */
  public static String incomplete(Instant frame, Collection<String> radars) {
    return "The frame of %s has fewer sweeps than usual of radar %s, and may miss echo."
        .formatted(frame, ReadContext.list(radars));
  }

  private static void requireRadar(Grid box, List<Coverage> radars) {
    if (radars.stream().allMatch(radar -> radar.window(box).isEmpty())) {
      Site site = radars.get(0).site();
      throw new InputException(
          String.format(
              Locale.ROOT,
              "bbox lies beyond the radars' range. Radar %s stands at longitude %.2f, latitude %.2f. Give west,south,east,north in degrees.",
              site.id(),
              site.lon(),
              site.lat()));
    }
  }

  /** Warns of the radars that {@code sites} puts on a grid, and that have no volume at all. */
  public static void warnOfAbsentSites(Grid grid, List<RadarVolume> volumes, ReadContext context) {
    List<String> absent =
        context.options().sites().stream()
            .filter(site -> volumes.stream().noneMatch(volume -> volume.site().equals(site)))
            .filter(site -> GridWindow.all(grid).holds(grid.locate(site.place())))
            .map(Site::id)
            .toList();
    if (!absent.isEmpty()) {
      context.warn(
          "There is no volume of radar %s, which sites names. What no other radar covers is no data."
              .formatted(ReadContext.list(absent)));
    }
  }

  private static void warnOfGaps(
      Instant time,
      List<RadarVolume> frame,
      List<Site> expected,
      Map<String, Integer> usualSweeps,
      ReadContext context) {
    List<String> missing =
        expected.stream()
            .filter(site -> frame.stream().noneMatch(v -> v.site().key().equals(site.key())))
            .map(Site::id)
            .toList();
    if (!missing.isEmpty()) {
      context.warn(missing(time, missing));
    }
    List<String> incomplete =
        frame.stream()
            .filter(RadarVolume::isInSweepFiles)
            .filter(v -> v.elevations().size() < usualSweeps.getOrDefault(v.site().key(), 0))
            .map(v -> v.site().id())
            .toList();
    if (!incomplete.isEmpty()) {
      context.warn(incomplete(time, incomplete));
    }
  }
}
