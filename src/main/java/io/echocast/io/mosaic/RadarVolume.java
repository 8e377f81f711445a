package io.echocast.io.mosaic;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.io.format.ReadContext;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.VolumeFile;
import io.echocast.io.format.VolumeFile.Moment;
import io.echocast.io.format.VolumeFile.SweepHeader;
import io.echocast.polar.Beam;
import io.echocast.polar.ClutterFilter;
import io.echocast.polar.ColumnMaximum;
import io.echocast.polar.Coverage;
import io.echocast.polar.Gridding;
import io.echocast.polar.Site;
import io.echocast.polar.Sweep;
import io.echocast.polar.Volume;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One radar's volume, in one file or many. It is decoded each time that it is gridded. */
public final class RadarVolume {
  /** Sweeps closer than this, in degrees, are at the same elevation. */
  private static final double SAME_ELEVATION = 0.12;

  /** Velocity only serves the clutter filter, which has little to do in steeper sweeps. */
  private static final double STEEPEST_VELOCITY = 10;

  /** A float for each gate, and room for the copy that decoding makes of a sweep. */
  private static final int BYTES_A_GATE = 6;

  private record Part(VolumeSource source, SweepHeader sweep) {}

  private final Instant time;
  private final List<VolumeSource> sources;
  private final List<Part> parts = new ArrayList<>();

  /** Of two files that hold the same sweep, the later in the list is used. */
  RadarVolume(Instant time, List<VolumeSource> sources) {
    this.time = time;
    Map<String, VolumeSource> distinct = new LinkedHashMap<>();
    sources.forEach(source -> distinct.put(source.key(), source));
    this.sources = List.copyOf(distinct.values());
    this.sources.stream()
        .flatMap(source -> source.content().sweeps().stream().map(sweep -> new Part(source, sweep)))
        .sorted(
            Comparator.comparing((Part part) -> part.sweep().moment())
                .thenComparing(part -> part.source().content().time()))
        .forEachOrdered(
            part -> {
              if (parts.stream().noneMatch(earlier -> repeats(part.sweep(), earlier.sweep()))) {
                parts.add(part);
                VolumeFile.checkSweepCount(parts.size());
              }
            });
  }

  /** Whether a sweep adds nothing to an earlier or better one. Using both would smear the echo. */
  private static boolean repeats(SweepHeader sweep, SweepHeader earlier) {
    return sweep.isReflectivity() == earlier.isReflectivity()
        && Math.abs(sweep.elevation() - earlier.elevation()) < SAME_ELEVATION
        && (sweep.moment() != earlier.moment()
            || (sweep.gates().end() <= 1.05 * earlier.gates().end()
                && sweep.rays() <= 1.2 * earlier.rays()));
  }

  public Instant time() {
    return time;
  }

  public Site site() {
    return sources.get(0).content().site();
  }

  public List<VolumeSource> sources() {
    return sources;
  }

  /** Whether it comes a sweep a file, so that more of it may follow. */
  public boolean isInSweepFiles() {
    return sources.stream().allMatch(source -> source.content().isOneSweep());
  }

  /** This volume with the files of it that came earlier. */
  public RadarVolume after(List<VolumeSource> earlier) {
    return new RadarVolume(time, Stream.concat(earlier.stream(), sources.stream()).toList());
  }

  /** The elevations of its reflectivity, in degrees, lowest first. */
  public List<Double> elevations() {
    return parts.stream()
        .map(Part::sweep)
        .filter(SweepHeader::isReflectivity)
        .map(sweep -> Math.round(sweep.elevation() * 100) / 100.0)
        .sorted()
        .toList();
  }

  public Coverage coverage() {
    return new Coverage(
        site(),
        parts.stream()
            .map(Part::sweep)
            .mapToDouble(sweep -> Beam.distance(sweep.gates().end(), sweep.elevation()))
            .max()
            .orElse(0));
  }

  /** The heap that gridding it takes, beside the grid. */
  public long bytes() {
    return BYTES_A_GATE * parts.stream().mapToLong(part -> part.sweep().size()).sum();
  }

  /** Its echo alone, clipped as in a frame. */
  public Field grid(Grid grid) {
    Field dbz = Field.filled(grid.rows(), grid.columns(), Float.NaN);
    addTo(grid, dbz.values());
    for (int i = 0; i < dbz.values().length; i++) {
      dbz.values()[i] = Math.min(dbz.values()[i], Frame.MAX_DBZ);
    }
    return dbz;
  }

  /** Adds its echo to a mosaic, which is NaN where no radar has data yet. */
  void addTo(Grid grid, float[] dbz) {
    if (coverage().window(grid).isEmpty()) {
      return;
    }
    ReadContext context = sources.get(0).context();
    ReadOptions options = context.options();
    ReadLimits.checkHeap((double) bytes(), "The volume of radar " + site().id());
    List<Double> elevations = elevations();
    if (!elevations.isEmpty() && elevations.get(0) > ColumnMaximum.SURVEILLANCE_ELEVATION) {
      context.warn(
          "The lowest sweep of radar %s is at %s degrees. Where its beam passes above the rain, there is no data."
              .formatted(site().id(), elevations.get(0)));
    }
    Volume volume = decode(options.removesClutter());
    if (options.removesClutter()) {
      ClutterFilter.apply(volume);
    }
    Gridding.add(volume, options.cappi().orElse(null), grid, dbz);
  }

  private Volume decode(boolean withVelocity) {
    List<Sweep> reflectivity = new ArrayList<>();
    List<Sweep> velocity = new ArrayList<>();
    for (VolumeSource source : sources) {
      List<SweepHeader> wanted =
          parts.stream()
              .filter(part -> part.source().equals(source))
              .map(Part::sweep)
              .filter(
                  s -> s.isReflectivity() || (withVelocity && s.elevation() <= STEEPEST_VELOCITY))
              .toList();
      List<Sweep> sweeps = wanted.isEmpty() ? List.of() : source.read(wanted);
      for (int k = 0; k < sweeps.size(); k++) {
        (wanted.get(k).moment() == Moment.VELOCITY ? velocity : reflectivity).add(sweeps.get(k));
      }
    }
    return new Volume(site(), sources.get(0).content().beamWidth(), reflectivity, velocity);
  }
}
