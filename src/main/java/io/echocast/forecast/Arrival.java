package io.echocast.forecast;

import io.echocast.grid.RadarSequence;
import io.echocast.motion.Patch;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The air that is over a patch at one lead, traced back to the latest frame. A generator works
 * here, at the valid place, so that it sees both what arrives and what stands still.
 */
public final class Arrival {
  /** The mean echo nearby, in the networks' units, under which the sky counts as dry. */
  private static final float DRY = 3e-5f;

  /**
   * A generator's input, and what serving needs to know beside it.
   *
   * @param unseen the cells whose air comes from outside the coverage
   * @param support for each block, 0 where the sky is dry both here and upstream, else up to 1
   */
  public record View(Generator.Input input, BitSet unseen, float[] support) {}

  /** What is the same at every lead. */
  private record Ground(Scene scene, Patch patch, Places here, float[] texture) {}

  private final Ground ground;
  private final int lead;
  private final Trajectories cells;
  private final Trajectories systems;
  private final Places origin;
  private final float[] growth;

  Arrival(Scene scene, Patch patch) {
    lead = 0;
    cells = Trajectories.start(patch, scene.flow.cells());
    systems = Trajectories.start(patch, scene.flow.systems());
    origin = Places.of(cells);
    ground =
        new Ground(
            scene, patch, origin, Scene.zeroed(cells.carry(scene.standing.texture()).values()));
    growth = new float[cells.blocks()];
  }

  private Arrival(Arrival before) {
    ground = before.ground;
    lead = before.lead + 1;
    cells = before.cells.back(1);
    systems = before.systems.back(1);
    origin = Places.of(cells);
    growth = Scene.zeroed(before.origin.sample(ground.scene.standing.growth()));
    for (int i = 0; i < growth.length; i++) {
      growth[i] += before.growth[i];
    }
  }

  /** The same patch one lead later. */
  public Arrival next() {
    return new Arrival(this);
  }

  Places origin() {
    return origin;
  }

  /** What the generator sees, given the patch that the encoder read. */
  public View view(Patch encoded) {
    Scene scene = ground.scene;
    Scene.Latest latest = scene.latest;
    Places here = ground.here;
    Places systemOrigin = Places.of(systems);
    float[] smooth = origin.sample(latest.smooth());
    float[] smoothHere = here.sample(latest.smooth());
    float[] wide = origin.sampleClamped(latest.wide());
    float[] systemWide = systemOrigin.sampleClamped(latest.wide());
    float[] wideHere = here.sampleClamped(latest.wide());
    float[] time = new float[growth.length];
    Arrays.fill(time, (float) Math.sqrt((double) lead / RadarSequence.LEADS));
    List<float[]> features =
        List.of(
            smooth,
            Scene.known(smooth),
            origin.sample(latest.mean()),
            origin.sample(latest.peak()),
            wide,
            systemOrigin.sample(latest.smooth()),
            systemWide,
            origin.halfWayTo(here).sample(latest.smooth()),
            smoothHere,
            Scene.known(smoothHere),
            here.sample(scene.standing.mean()),
            origin.sample(scene.standing.mean()),
            growth,
            time,
            origin.distances(here, 64),
            origin.distances(systemOrigin, 16));
    features.forEach(Scene::zeroed);

    float[] fine = cells.carry(latest.fine()).values();
    BitSet unseen = new BitSet();
    for (int i = 0; i < fine.length; i++) {
      if (Float.isNaN(fine[i])) {
        unseen.set(i);
      }
    }
    List<float[]> bands =
        List.of(
            Scene.zeroed(fine),
            Scene.zeroed(cells.carry(latest.middle()).values()),
            ground.texture);

    float[] support = new float[growth.length];
    for (int i = 0; i < support.length; i++) {
      support[i] = Math.min(1, (wide[i] + systemWide[i] + wideHere[i]) / DRY);
    }
    return new View(
        new Generator.Input(
            ground.patch.rows(),
            ground.patch.columns(),
            features,
            within(encoded),
            weather(),
            bands),
        unseen,
        support);
  }

  private List<float[]> weather() {
    SceneWeather weather = ground.scene.weather;
    List<float[]> planes = new ArrayList<>();
    if (!weather.isEmpty()) {
      planes.addAll(weather.planes(RadarSequence.INPUTS - 1, ground.here, ground.patch));
      planes.addAll(
          weather.planes(RadarSequence.INPUTS - 1, origin.halfWayTo(ground.here), ground.patch));
    }
    return planes;
  }

  /** The departure points across another patch, x then y, from -1 at one edge to 1 at the other. */
  private List<float[]> within(Patch patch) {
    float[] x = new float[growth.length];
    float[] y = new float[growth.length];
    for (int i = 0; i < x.length; i++) {
      float down = origin.rows()[i] - patch.top();
      float right = origin.columns()[i] - patch.left();
      x[i] = (2 * patch.columnsOf(down, right) + 1) / patch.columns() - 1;
      y[i] = (2 * patch.rowsOf(down, right) + 1) / patch.rows() - 1;
    }
    return List.of(x, y);
  }
}
