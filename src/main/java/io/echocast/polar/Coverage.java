package io.echocast.polar;

import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.Projection.Point;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The disc that a radar reaches.
 *
 * @param radius along the ground, in metres
 */
public record Coverage(Site site, double radius) {
  private static final int POINTS = 180;

  /** The cells of a grid that it may reach; empty if there are none. */
  public Optional<GridWindow> window(Grid grid) {
    return GridWindow.around(grid, outline(), place -> distanceTo(place) <= radius)
        .map(window -> window.grown(1, 1, grid));
  }

  public boolean overlaps(Coverage other) {
    return distanceTo(other.site.place()) < radius + other.radius;
  }

  /** The distance from the radar to a place, in metres. */
  double distanceTo(LonLat place) {
    Point point = site.localMap().fromLonLat(place);
    return Math.hypot(point.x(), point.y());
  }

  List<LonLat> outline() {
    Projection map = site.localMap();
    return IntStream.range(0, POINTS)
        .mapToDouble(i -> 2 * Math.PI * i / POINTS)
        .mapToObj(angle -> map.toLonLat(radius * Math.sin(angle), radius * Math.cos(angle)))
        .toList();
  }
}
