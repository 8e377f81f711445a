package io.echocast.forecast;

import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.motion.Trajectories;
import io.echocast.nets.Architecture;
import io.echocast.nets.Generator;
import io.echocast.nets.Model;
import java.time.Duration;
import java.util.BitSet;

/** One lead on the whole grid, put together from the generator's tiles. */
final class Canvas {
  /** Echo passes this many dBZ only as far as some does now: texture on a core can overshoot. */
  private static final float HAIL = 55;

  private final Field latest;
  private final Field dbz;
  private final BitSet inflow = new BitSet();
  private final Calibration calibration;
  private final Areas areas;
  private final boolean calibrated;
  private final float growth;
  private final boolean births;

  /** With {@code births} false, a dry sky stays dry whatever the generator says. */
  Canvas(Field latest, Areas areas, Architecture architecture, boolean births) {
    this.areas = areas;
    calibrated = architecture.calibrated();
    growth = (float) architecture.growth();
    this.latest = latest;
    this.births = births;
    dbz = Field.filled(latest.rows(), latest.columns(), Float.NaN);
    calibration = new Calibration(latest.rows(), latest.columns());
  }

  /** Copies a tile's core, where the radar covers it. */
  void paint(Tile tile, Arrival.View view, Model.Picture picture) {
    Tile.Box core = tile.core();
    Tile.Box padded = tile.padded();
    int blockColumns = padded.columns() / Trajectories.BLOCK;
    float[] covered = new float[view.support().length];
    for (int r = core.top(); r < core.bottom(); r++) {
      for (int c = core.left(); c < core.right(); c++) {
        int cell = r * dbz.columns() + c;
        if (Float.isNaN(latest.values()[cell])) {
          continue;
        }
        int inTile = (r - padded.top()) * padded.columns() + c - padded.left();
        int block =
            (r - padded.top()) / Trajectories.BLOCK * blockColumns
                + (c - padded.left()) / Trajectories.BLOCK;
        float support = births ? 1 : view.support()[block];
        dbz.values()[cell] = NetworkEcho.dbz(picture.image()[inTile]) * support;
        covered[block] += support;
        if (view.unseen().get(inTile)) {
          inflow.set(cell);
        }
      }
    }
    expect(padded, covered, view.origin(), picture.shares());
  }

  /** The areas to calibrate to: those that the air has now, moved towards the generator's. */
  private void expect(Tile.Box padded, float[] covered, Places origin, float[] shares) {
    int blockColumns = padded.columns() / Trajectories.BLOCK;
    for (int block = 0; block < covered.length; block++) {
      if (covered[block] == 0) {
        continue;
      }
      int now = areas.find(origin.rows()[block], origin.columns()[block]);
      int row = padded.top() + block / blockColumns * Trajectories.BLOCK;
      int column = padded.left() + block % blockColumns * Trajectories.BLOCK;
      for (int level = 0; level < Generator.LEVELS.size(); level++) {
        float share = shares[level * covered.length + block];
        if (Float.isNaN(share)) {
          throw new IllegalStateException("The network gave an area that is not a number");
        }
        if (now >= 0) {
          share += (1 - growth) * (areas.share(now, level) - share);
        }
        calibration.expect(level, row, column, covered[block] * share);
      }
    }
  }

  Lead finish(Duration ahead) {
    if (calibrated) {
      calibration.apply(dbz);
    }
    float[] values = dbz.values();
    float ceiling = Math.max(HAIL, areas.strongest());
    for (int i = 0; i < values.length; i++) {
      values[i] = NetworkEcho.clipped(values[i], ceiling);
    }
    return new Lead(ahead, dbz, inflow);
  }
}
