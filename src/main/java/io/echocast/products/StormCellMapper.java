package io.echocast.products;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import io.echocast.motion.StormCell;
import io.echocast.motion.StormTrack;
import io.echocast.motion.StormTracker.Storms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Converts storm cells and their tracks to GeoJSON features. Longitudes run on past 180 where the
 * grid crosses the date line, as those of a {@link BoundingBox} do.
 */
public final class StormCellMapper {
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final double KM_A_DEGREE = 111.195;

  /** The forecast track has a position for each of these minutes ahead. */
  private static final List<Duration> AHEAD =
      IntStream.of(0, 15, 30, 45, 60).mapToObj(Duration::ofMinutes).toList();

  private final Grid grid;
  private final double middle;

  public StormCellMapper(Grid grid) {
    this.grid = grid;
    BoundingBox box = BoundingBox.of(grid);
    middle = (box.west() + box.east()) / 2;
  }

  /** For each cell its outline, its past track if it has one, and its forecast track. */
  public List<CellFeature> features(Storms storms) {
    List<CellFeature> features = new ArrayList<>();
    for (StormTrack track : storms.tracks()) {
      features.add(new CellFeature(track.id(), outline(track.cell()), describe(track)));
      if (track.sightings().size() > 1) {
        features.add(
            line(
                track,
                "track",
                track.sightings().stream()
                    .map(sighting -> place(sighting.row(), sighting.column()))
                    .toList(),
                track.sightings().stream().map(StormTrack.Sighting::time).toList()));
      }
      features.add(
          line(
              track,
              "forecast",
              AHEAD.stream().map(ahead -> place(track, ahead)).toList(),
              AHEAD.stream().map(storms.time()::plus).toList()));
    }
    return List.copyOf(features);
  }

  private CellFeature.StormFacts describe(StormTrack track) {
    StormCell cell = track.cell();
    Coordinate now = place(track, Duration.ZERO);
    Coordinate next = place(track, Duration.ofMinutes(1));
    double east = (next.x - now.x) * Math.cos(Math.toRadians(now.y));
    double north = next.y - now.y;
    double speed = tenths(Math.hypot(east, north) * KM_A_DEGREE * 60);
    double cellArea =
        grid.cellWidth(cell.row(), cell.column()) * grid.cellHeight(cell.row(), cell.column());
    double[] centroid = position(now);
    return new CellFeature.StormFacts(
        "cell",
        track.id(),
        track.firstSeen(),
        centroid[1],
        centroid[0],
        tenths(cell.size() * cellArea / 1e6),
        tenths(cell.peakDbz()),
        speed,
        speed == 0 ? null : Math.rint(Math.toDegrees(Math.atan2(east, north)) + 360) % 360,
        cell.cutOff(),
        track.splitFrom().stream().map(StormTrack.RelatedTrack::id).toList(),
        track.mergedFrom().stream().map(StormTrack.RelatedTrack::id).toList());
  }

  /** Grid cells that touch by their sides unite into one polygon. */
  private CellFeature.Outline outline(StormCell cell) {
    int[] cells = cell.cells();
    List<Geometry> runs = new ArrayList<>();
    int first = 0;
    for (int k = 1; k <= cells.length; k++) {
      if (k == cells.length || cells[k] != cells[k - 1] + 1 || cells[k] % grid.columns() == 0) {
        int row = cells[first] / grid.columns();
        double west = cells[first] % grid.columns() - 0.5;
        runs.add(SHAPES.toGeometry(new Envelope(west, west + k - first, row - 0.5, row + 0.5)));
        first = k;
      }
    }
    Polygon shape = (Polygon) OverlayNGRobust.union(runs);
    List<List<double[]>> rings = new ArrayList<>();
    rings.add(ring(shape.getExteriorRing(), true));
    for (int hole = 0; hole < shape.getNumInteriorRing(); hole++) {
      rings.add(ring(shape.getInteriorRingN(hole), false));
    }
    return new CellFeature.Outline("Polygon", rings);
  }

  private List<double[]> ring(LinearRing ring, boolean anticlockwise) {
    Coordinate[] places =
        Arrays.stream(ring.getCoordinates())
            .map(corner -> place(corner.y, corner.x))
            .toArray(Coordinate[]::new);
    if (Orientation.isCCWArea(places) != anticlockwise) {
      CoordinateArrays.reverse(places);
    }
    return Arrays.stream(places).map(StormCellMapper::position).toList();
  }

  private static CellFeature line(
      StormTrack track, String kind, List<Coordinate> places, List<Instant> times) {
    return new CellFeature(
        track.id() + "-" + kind,
        new CellFeature.Way("LineString", places.stream().map(StormCellMapper::position).toList()),
        new CellFeature.TrackFacts(kind, track.id(), times));
  }

  private Coordinate place(StormTrack track, Duration ahead) {
    return place(track.rowAfter(ahead), track.columnAfter(ahead));
  }

  private Coordinate place(double row, double column) {
    LonLat place = grid.lonLat(row, column);
    return new Coordinate(middle + Math.IEEEremainder(place.lon() - middle, 360), place.lat());
  }

  /** Rounded to about a metre. */
  private static double[] position(Coordinate place) {
    return new double[] {Math.rint(place.x * 1e5) / 1e5, Math.rint(place.y * 1e5) / 1e5};
  }

  private static double tenths(double value) {
    return Math.rint(value * 10) / 10;
  }
}
