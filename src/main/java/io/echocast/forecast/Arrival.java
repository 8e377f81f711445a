package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.RadarSequence;
import io.echocast.grid.Stencil;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The air that is over a patch at each lead, traced back to the latest frame. A generator works
 * here, at the valid place, so that it sees both what arrives and what stands still.
 */
public final class Arrival {
  /** The mean echo nearby, in the networks' units, under which the sky counts as dry. */
  private static final float DRY = 0.02f / Frame.MAX_DBZ;

  /** The same for air from beyond the coverage, which takes real rain at the edge to guess at. */
  private static final float DRY_INFLOW = 4 / Frame.MAX_DBZ;

  /**
   * A generator's input, and what serving needs to know beside it.
   *
   * @param input the generator's input, without its bands
   * @param support for each block, 0 where the sky is dry both here and upstream, else up to 1
   * @param origin for each block, where its air is now
   */
  record View(Generator.Input input, float[] support, Trajectories paths, Places origin) {}

  private final Scene scene;
  private final Patch patch;
  private final Trajectories inPlace;
  private final Places here;
  private final float[] smoothHere;
  private final float[] seenHere;
  private final float[] wideHere;
  private final float[] standingHere;
  private final float[] standingOrNone;
  private final List<float[]> weatherHere;

  Arrival(Scene scene, Patch patch) {
    this.scene = scene;
    this.patch = patch;
    inPlace = Trajectories.start(patch, scene.motion());
    here = Places.of(inPlace);
    Stencil at = here.on(scene.latest.smooth());
    smoothHere = at.sample(scene.latest.smooth());
    seenHere = Field.known(smoothHere);
    Field.zeroed(smoothHere);
    wideHere = here.nearestOn(scene.latest.wide()).sample(scene.latest.wide());
    standingHere = at.sample(scene.standing.mean());
    standingOrNone = Field.zeroed(standingHere.clone());
    weatherHere = weather(here);
  }

  /** A lead's input with its bands, as training takes it, given the patch that the encoder read. */
  public Generator.Input input(int lead, Patch encoded) {
    View view = view(lead, encoded);
    Generator.Input input = view.input;
    List<float[]> bands =
        Stream.of(
                view.paths.carry(scene.latest.fine()),
                view.paths.carry(scene.latest.middle()),
                inPlace.carry(scene.standing.texture()))
            .map(band -> Field.zeroed(band.values()))
            .toList();
    return new Generator.Input(
        input.rows(), input.columns(), input.features(), input.places(), input.nwp(), bands);
  }

  /** What a lead's generator sees, given the patch that the encoder read. */
  View view(int lead, Patch encoded) {
    Scene.Latest latest = scene.latest;
    Field blocks = latest.smooth();
    Trajectories paths = scene.course.to(inPlace, lead);
    Places origin = Places.of(paths);
    Places systemOrigin = Places.of(scene.systemCourse.to(inPlace, lead));
    Places cellOrigin = Places.of(scene.cellCourse.to(inPlace, lead));
    Places halfWay = origin.towards(here, 0.5f);
    Stencil upstream = origin.on(blocks);
    Stencil nearestUpstream = origin.nearestOn(blocks);
    float[] smooth = upstream.sample(blocks);
    float[] seen = Field.known(smooth);
    float[] wide = nearestUpstream.sample(latest.wide());
    float[] mean = upstream.sample(latest.mean());
    float[] time = new float[smooth.length];
    Arrays.fill(time, (float) Math.sqrt((double) lead / RadarSequence.LEADS));
    List<float[]> features =
        new ArrayList<>(
            List.of(
                smooth,
                seen,
                Scene.contrast(mean, smooth),
                Scene.contrast(upstream.sample(latest.peak()), mean),
                Scene.contrast(smooth, upstream.sample(latest.near())),
                wide,
                Scene.contrast(systemOrigin.on(blocks).sample(blocks), smooth),
                Scene.contrast(cellOrigin.on(blocks).sample(blocks), smooth),
                Field.zeroed(halfWay.on(blocks).sample(latest.near())),
                smoothHere,
                seenHere,
                standingOrNone,
                Scene.contrast(standingHere, upstream.sample(scene.standing.mean())),
                Scene.stressed(growth(origin, lead)),
                time,
                origin.distances(systemOrigin, 16),
                Scene.stressed(nearestUpstream.sample(scene.history.unrest()))));
    scene.history.trends().forEach(trend -> features.add(Scene.stressed(upstream.sample(trend))));
    features.add(origin.distances(here, 64));
    features.addAll(origin.headings(here, patch));
    Field.zeroed(smooth);

    float[] support = systemOrigin.nearestOn(blocks).sample(latest.wide());
    for (int i = 0; i < support.length; i++) {
      float share = (wide[i] + support[i] + wideHere[i]) / (seen[i] > 0 ? DRY : DRY_INFLOW);
      support[i] = share < 1 ? share : 1;
    }
    List<float[]> nwp = new ArrayList<>(weatherHere);
    nwp.addAll(weather(halfWay));
    return new View(
        new Generator.Input(
            patch.rows(), patch.columns(), features, within(origin, encoded), nwp, List.of()),
        support,
        paths,
        origin);
  }

  /** The growth that stands still, summed along the way. */
  private float[] growth(Places origin, int lead) {
    int stops = Math.min(lead, 6);
    float[] growth = new float[here.rows().length];
    Field standing = scene.standing.growth();
    float steps = (float) lead / stops;
    for (int stop = 0; stop < stops; stop++) {
      float[] step =
          Field.zeroed(here.towards(origin, (stop + 0.5f) / stops).on(standing).sample(standing));
      for (int i = 0; i < growth.length; i++) {
        growth[i] += step[i] * steps;
      }
    }
    return growth;
  }

  private List<float[]> weather(Places places) {
    return scene.weather.planes(RadarSequence.INPUTS - 1, places, patch);
  }

  /** The departure points across another patch, x then y, from -1 at one edge to 1 at the other. */
  private static List<float[]> within(Places origin, Patch patch) {
    float[] x = new float[origin.rows().length];
    float[] y = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      float down = origin.rows()[i] - patch.top();
      float right = origin.columns()[i] - patch.left();
      x[i] = (2 * patch.columnsOf(down, right) + 1) / patch.columns() - 1;
      y[i] = (2 * patch.rowsOf(down, right) + 1) / patch.rows() - 1;
    }
    return List.of(x, y);
  }
}
