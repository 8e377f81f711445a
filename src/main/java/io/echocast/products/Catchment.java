package io.echocast.products;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.products.gis.CatchmentFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import tools.jackson.databind.JsonNode;

/**
 * An area whose rain is summed.
 *
 * @param shape a valid polygon or multipolygon in degrees, x east and y north
 */
public record Catchment(String name, Geometry shape) {
  static final GeometryFactory GEOMETRY = new GeometryFactory();

  private static final int MOST_MEGABYTES = 16;
  private static final int MOST_AREAS = 2000;

  /** The areas of a GeoJSON file that comes with a one-off request. */
  public static List<Catchment> read(InputStream in) throws IOException {
    return listOf(readGeoJson(in));
  }

  /** Such a file as a feature collection in degrees. */
  public static JsonNode readGeoJson(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MOST_MEGABYTES << 20);
    if (in.read() >= 0) {
      throw new LimitException(
          "The areas pass " + MOST_MEGABYTES + " MB. Simplify their outlines, or send fewer.");
    }
    JsonNode geoJson = CatchmentFile.parse(bytes);
    if (geoJson.path("features").size() > MOST_AREAS) {
      throw new LimitException(
          "There are more than " + MOST_AREAS + " areas. Send fewer at a time.");
    }
    return CatchmentFile.normalized(geoJson);
  }

  /**
   * The areas of a GeoJSON feature collection, feature or bare geometry. Each is named by its
   * {@code name} property, else by its {@code id}, else by its place in the list.
   */
  public static List<Catchment> listOf(JsonNode geoJson) {
    Iterable<JsonNode> features =
        geoJson.has("features") ? geoJson.get("features") : List.of(geoJson);
    List<Catchment> catchments = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (JsonNode feature : features) {
      JsonNode label = feature.path("properties").path("name");
      label = label.isString() || label.isNumber() ? label : feature.path("id");
      String name =
          label.isString() || label.isNumber()
              ? label.asString()
              : "area-" + (catchments.size() + 1);
      if (!names.add(name)) {
        throw new InputException("Two areas are named '" + name + "'. Give each its own name.");
      }
      catchments.add(of(name, feature.has("geometry") ? feature.get("geometry") : feature));
    }
    if (catchments.isEmpty()) {
      throw new InputException("The GeoJSON holds no features. Give at least one polygon.");
    }
    return catchments;
  }

  /** An area from a GeoJSON {@code Polygon} or {@code MultiPolygon} geometry. */
  public static Catchment of(String name, JsonNode geometry) {
    JsonNode coordinates = geometry.path("coordinates");
    Iterable<JsonNode> polygons =
        switch (geometry.path("type").asString("")) {
          case "Polygon" -> List.of(coordinates);
          case "MultiPolygon" -> coordinates;
          default -> throw refusal(name, "is not a GeoJSON Polygon or MultiPolygon");
        };
    List<Geometry> parts = new ArrayList<>();
    for (JsonNode rings : polygons) {
      parts.add(polygon(name, rings));
    }
    if (parts.isEmpty()) {
      throw refusal(name, "has no coordinates");
    }
    return new Catchment(name, parts.size() == 1 ? parts.get(0) : OverlayNGRobust.union(parts));
  }

  private static Polygon polygon(String name, JsonNode rings) {
    List<LinearRing> all = new ArrayList<>();
    for (JsonNode ring : rings) {
      all.add(ring(name, ring));
    }
    if (all.isEmpty()) {
      throw refusal(name, "has no coordinates");
    }
    Polygon polygon =
        GEOMETRY.createPolygon(all.get(0), all.subList(1, all.size()).toArray(LinearRing[]::new));
    TopologyValidationError error = new IsValidOp(polygon).getValidationError();
    if (error != null) {
      throw refusal(
          name,
          "is not a valid polygon (%s near lon %s, lat %s). Repair it, as ogr2ogr -makevalid does"
              .formatted(fault(error), error.getCoordinate().x, error.getCoordinate().y));
    }
    return polygon;
  }

  private static String fault(TopologyValidationError error) {
    return switch (error.getErrorType()) {
      case TopologyValidationError.SELF_INTERSECTION,
          TopologyValidationError.RING_SELF_INTERSECTION ->
          "its outline crosses itself";
      case TopologyValidationError.TOO_FEW_POINTS -> "it has too few distinct corners";
      default -> "a hole is out of place";
    };
  }

  private static LinearRing ring(String name, JsonNode positions) {
    List<Coordinate> points = new ArrayList<>();
    for (JsonNode position : positions) {
      if (!position.path(0).isNumber() || !position.path(1).isNumber()) {
        throw refusal(name, "has a position that is not [longitude, latitude]");
      }
      double lon = position.get(0).asDouble();
      double lat = position.get(1).asDouble();
      if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90)) {
        throw refusal(
            name,
            "has the position [%s, %s]. GeoJSON is in degrees, longitude first, unless it names its crs"
                .formatted(lon, lat));
      }
      if (!points.isEmpty() && Math.abs(lon - points.get(points.size() - 1).x) > 180) {
        throw refusal(name, "crosses the date line. Cut it there into a MultiPolygon");
      }
      points.add(new Coordinate(lon, lat));
    }
    if (points.size() < 4 || !points.get(0).equals2D(points.get(points.size() - 1))) {
      throw refusal(
          name, "has an open ring. A ring has four positions or more, the last as the first");
    }
    return GEOMETRY.createLinearRing(points.toArray(Coordinate[]::new));
  }

  private static InputException refusal(String name, String cause) {
    return new InputException("The area '" + name + "' " + cause + ".");
  }
}
