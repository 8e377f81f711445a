package io.echocast.products;

import io.echocast.grid.BoundingBox;
import io.echocast.grid.Grid;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Projection.LonLat;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * How much of a catchment lies in each cell of a grid. It is costly to make and does not change, so
 * keep it for as long as the grid stays the same.
 */
public final class CatchmentMask {
  private static final double EARTH_RADIUS_KM = 6371;

  /** Edges are straight in degrees, so they are cut into pieces of this length to be projected. */
  private static final double PIECE_DEGREES = 0.05;

  private final String name;
  private final Grid grid;
  private final double areaKm2;
  private final GridWindow window;
  private final float[] shares;

  private CatchmentMask(Catchment catchment, Grid grid) {
    this.name = catchment.name();
    this.grid = grid;
    this.areaKm2 = areaKm2(catchment.shape());
    Geometry near = nearGrid(catchment.shape(), grid);
    Geometry projected = inCells(near, grid);
    Geometry inside = clip(projected, new Envelope(0, grid.columns(), 0, grid.rows()));
    this.window = around(inside, grid);
    this.shares = new float[window.cells()];
    if (inside.getArea() > 0) {
      cover(inside, window);
      weigh(areaKm2(near) / areaKm2 * inside.getArea() / projected.getArea());
    }
  }

  public static CatchmentMask of(Catchment catchment, Grid grid) {
    return new CatchmentMask(catchment, grid);
  }

  public String name() {
    return name;
  }

  public Grid grid() {
    return grid;
  }

  double areaKm2() {
    return areaKm2;
  }

  /** The smallest block of cells that holds the part of the catchment on the grid. */
  public GridWindow window() {
    return window;
  }

  /** The share of the catchment in a cell of the window. Shares add up to the part on the grid. */
  public float share(int cell) {
    return shares[cell];
  }

  /** Sets the filled part of each cell, by halving a block until it is full, empty or one cell. */
  private void cover(Geometry part, GridWindow block) {
    double filled = part.getArea() / block.cells();
    if (filled < 1e-9 / block.cells()) {
      return;
    }
    if (block.cells() == 1 || filled > 1 - 1e-9 / block.cells()) {
      for (int i = 0; i < block.cells(); i++) {
        int row = block.row() + i / block.columns() - window.row();
        int column = block.column() + i % block.columns() - window.column();
        shares[row * window.columns() + column] = (float) filled;
      }
      return;
    }
    int rows = block.rows() >= block.columns() ? block.rows() / 2 : 0;
    int columns = rows == 0 ? block.columns() / 2 : 0;
    for (GridWindow half :
        List.of(
            new GridWindow(
                block.row(),
                block.column(),
                rows == 0 ? block.rows() : rows,
                columns == 0 ? block.columns() : columns),
            new GridWindow(
                block.row() + rows,
                block.column() + columns,
                block.rows() - rows,
                block.columns() - columns))) {
      Envelope box =
          new Envelope(
              half.column(), half.column() + half.columns(), half.row(), half.row() + half.rows());
      cover(clip(part, box), half);
    }
  }

  /** Turns the filled part of each cell into its share of the catchment's ground area. */
  private void weigh(double onGrid) {
    double total = 0;
    double cellArea = 0;
    for (int i = 0; i < shares.length; i++) {
      int row = window.row() + i / window.columns();
      int column = i % window.columns();
      if (column % 16 == 0) { // A cell's size hardly changes along so short a run.
        cellArea =
            grid.cellWidth(row, window.column() + column)
                * grid.cellHeight(row, window.column() + column);
      }
      shares[i] *= (float) cellArea;
      total += shares[i];
    }
    for (int i = 0; i < shares.length && total > 0; i++) {
      shares[i] *= (float) (onGrid / total);
    }
  }

  /** The part near the grid, since a projection may be discontinuous far from it. */
  private static Geometry nearGrid(Geometry shape, Grid grid) {
    BoundingBox boundingBox = BoundingBox.of(grid);
    Envelope box =
        new Envelope(
            boundingBox.west(), boundingBox.east(), boundingBox.south(), boundingBox.north());
    if (!grid.projection().isGeographic()) {
      box.expandBy(
          boundingBox.east() - boundingBox.west() < 350 ? PIECE_DEGREES : 0, PIECE_DEGREES);
    }
    List<Geometry> parts = new ArrayList<>();
    for (int turn = -360; turn <= 360; turn += 360) {
      parts.add(clip(AffineTransformation.translationInstance(turn, 0).transform(shape), box));
    }
    return polygons(Catchment.GEOMETRY.buildGeometry(parts));
  }

  /** The shape with x in columns and y in rows, both from the grid's north-west corner. */
  private static Geometry inCells(Geometry shape, Grid grid) {
    return GeometryFixer.fix(
        mapped(
            shape,
            point -> {
              Grid.Cell cell = grid.locate(new LonLat(point.x, point.y));
              point.x = cell.column() + 0.5;
              point.y = cell.row() + 0.5;
            }));
  }

  /** The area on a sphere, by the cylindrical equal-area projection. */
  private static double areaKm2(Geometry shape) {
    return mapped(
            shape,
            point -> {
              point.x = EARTH_RADIUS_KM * Math.toRadians(point.x);
              point.y = EARTH_RADIUS_KM * Math.sin(Math.toRadians(point.y));
            })
        .getArea();
  }

  private static Geometry mapped(Geometry shape, CoordinateFilter move) {
    Densifier densifier = new Densifier(shape);
    densifier.setDistanceTolerance(PIECE_DEGREES);
    densifier.setValidate(false);
    // The copy gives the two ends of a ring a coordinate each, so that neither is moved twice.
    Geometry dense = densifier.getResultGeometry().copy();
    for (Coordinate point : dense.getCoordinates()) {
      move.filter(point);
    }
    dense.geometryChanged();
    return dense;
  }

  private static Geometry clip(Geometry shape, Envelope box) {
    if (box.covers(shape.getEnvelopeInternal())) {
      return shape;
    }
    return polygons(
        OverlayNGRobust.overlay(shape, Catchment.GEOMETRY.toGeometry(box), OverlayNG.INTERSECTION));
  }

  /** Drops the lines and points that a cut along an edge leaves. */
  private static Geometry polygons(Geometry mixed) {
    List<?> found = PolygonExtracter.getPolygons(mixed);
    return Catchment.GEOMETRY.createMultiPolygon(
        found.stream().map(Polygon.class::cast).filter(p -> !p.isEmpty()).toArray(Polygon[]::new));
  }

  private static GridWindow around(Geometry inCells, Grid grid) {
    if (inCells.getArea() == 0) {
      return new GridWindow(0, 0, 1, 1);
    }
    Envelope box = inCells.getEnvelopeInternal();
    int top = (int) box.getMinY();
    int left = (int) box.getMinX();
    return new GridWindow(
        top,
        left,
        Math.min(grid.rows(), (int) Math.ceil(box.getMaxY())) - top,
        Math.min(grid.columns(), (int) Math.ceil(box.getMaxX())) - left);
  }
}
