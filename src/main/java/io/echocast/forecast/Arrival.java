package io.echocast.forecast;

import io.echocast.grid.Frame;
import io.echocast.grid.RadarSequence;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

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
   * @param unseen the cells whose air comes from outside the coverage
   * @param support for each block, 0 where the sky is dry both here and upstream, else up to 1
   * @param origin for each block, where its air is now
   */
  public record View(Generator.Input input, BitSet unseen, float[] support, Places origin) {}

  private final Scene scene;
  private final Patch patch;
  private final Places here;
  private final float[] texture;

  Arrival(Scene scene, Patch patch) {
    this.scene = scene;
    this.patch = patch;
    Trajectories inPlace = Trajectories.start(patch, scene.motion());
    here = Places.of(inPlace);
    texture = Scene.zeroed(inPlace.carry(scene.standing.texture()).values());
  }

  /** What a lead's generator sees, given the patch that the encoder read. */
  public View view(int lead, Patch encoded) {
    Scene.Latest latest = scene.latest;
    Trajectories paths = scene.course.to(patch, lead);
    Places origin = Places.of(paths);
    Places systemOrigin = Places.of(scene.systemCourse.to(patch, lead));
    Places cellOrigin = Places.of(scene.cellCourse.to(patch, lead));
    Places halfWay = origin.towards(here, 0.5f);
    float[] growth = growth(origin, lead);
    float[] smooth = origin.sample(latest.smooth());
    float[] seen = Scene.known(smooth);
    float[] smoothHere = here.sample(latest.smooth());
    float[] wide = origin.sampleClamped(latest.wide());
    float[] systemWide = systemOrigin.sampleClamped(latest.wide());
    float[] wideHere = here.sampleClamped(latest.wide());
    float[] time = new float[growth.length];
    Arrays.fill(time, (float) Math.sqrt((double) lead / RadarSequence.LEADS));
    float[] none = new float[growth.length];
    float[] mean = origin.sample(latest.mean());
    float[] near = origin.sample(latest.near());
    float[] standing = here.sample(scene.standing.mean());
    List<float[]> features =
        new ArrayList<>(
            List.of(
                smooth,
                seen,
                Scene.contrast(mean, smooth),
                Scene.contrast(origin.sample(latest.peak()), mean),
                Scene.contrast(smooth, near),
                wide,
                Scene.contrast(systemOrigin.sample(latest.smooth()), smooth),
                Scene.contrast(cellOrigin.sample(latest.smooth()), smooth),
                halfWay.sample(latest.near()),
                smoothHere,
                Scene.known(smoothHere),
                standing,
                Scene.contrast(standing, origin.sample(scene.standing.mean())),
                Scene.contrast(growth, none),
                time,
                origin.distances(systemOrigin, 16),
                Scene.contrast(origin.sampleClamped(scene.history.unrest()), none)));
    scene
        .history
        .trends()
        .forEach(trend -> features.add(Scene.contrast(origin.sample(trend), none)));
    features.add(origin.distances(here, 64));
    features.addAll(origin.headings(here, patch));
    features.forEach(Scene::zeroed);

    float[] fine = paths.carry(latest.fine()).values();
    BitSet unseen = new BitSet();
    for (int i = 0; i < fine.length; i++) {
      if (Float.isNaN(fine[i])) {
        unseen.set(i);
      }
    }
    List<float[]> bands =
        List.of(Scene.zeroed(fine), Scene.zeroed(paths.carry(latest.middle()).values()), texture);

    float[] support = new float[growth.length];
    for (int i = 0; i < support.length; i++) {
      support[i] =
          Math.min(1, (wide[i] + systemWide[i] + wideHere[i]) / (seen[i] > 0 ? DRY : DRY_INFLOW));
    }
    return new View(
        new Generator.Input(
            patch.rows(),
            patch.columns(),
            features,
            within(origin, encoded),
            weather(halfWay),
            bands),
        unseen,
        support,
        origin);
  }

  /** The growth that stands still, summed along the way. */
  private float[] growth(Places origin, int lead) {
    int stops = Math.min(lead, 6);
    float[] growth = new float[here.rows().length];
    for (int stop = 0; stop < stops; stop++) {
      float[] step =
          Scene.zeroed(here.towards(origin, (stop + 0.5f) / stops).sample(scene.standing.growth()));
      for (int i = 0; i < growth.length; i++) {
        growth[i] += step[i] * lead / stops;
      }
    }
    return growth;
  }

  private List<float[]> weather(Places halfWay) {
    List<float[]> planes = new ArrayList<>();
    if (!scene.weather.isEmpty()) {
      planes.addAll(scene.weather.planes(RadarSequence.INPUTS - 1, here, patch));
      planes.addAll(scene.weather.planes(RadarSequence.INPUTS - 1, halfWay, patch));
    }
    return planes;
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
