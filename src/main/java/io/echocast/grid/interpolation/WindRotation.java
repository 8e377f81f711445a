package io.echocast.grid.interpolation;

import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;

/** Rotates winds, cell by cell, between a grid's own axes and true east and north. */
public final class WindRotation {
  private final float[] cos;
  private final float[] sin;

  public WindRotation(Grid grid) {
    CoarseGridInterpolation coarse = new CoarseGridInterpolation(grid);
    sin = coarse.fill((row, column) -> Math.sin(bearingOfUp(grid, row, column)));
    cos = coarse.fill((row, column) -> Math.cos(bearingOfUp(grid, row, column)));
  }

  /** Turns winds along the grid's axes, in place, into winds towards east and north. */
  public void toEarth(float[] u, float[] v) {
    rotate(u, v, 1);
  }

  /** Turns winds towards east and north, in place, into winds along the grid's axes. */
  public void toGrid(float[] u, float[] v) {
    rotate(u, v, -1);
  }

  private void rotate(float[] u, float[] v, int sense) {
    for (int i = 0; i < u.length; i++) {
      float turnedU = cos[i] * u[i] + sense * sin[i] * v[i];
      v[i] = cos[i] * v[i] - sense * sin[i] * u[i];
      u[i] = turnedU;
    }
  }

  /** The direction of the grid's upward axis, in radians clockwise from north. */
  private static double bearingOfUp(Grid grid, double row, double column) {
    LonLat below = grid.lonLat(row + 0.01, column);
    LonLat above = grid.lonLat(row - 0.01, column);
    double east =
        Math.IEEEremainder(above.lon() - below.lon(), 360) * Math.cos(Math.toRadians(above.lat()));
    return Math.atan2(east, above.lat() - below.lat());
  }
}
