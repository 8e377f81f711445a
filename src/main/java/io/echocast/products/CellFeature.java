package io.echocast.products;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A storm cell's outline, its past track or its forecast track, as a GeoJSON feature. */
public record CellFeature(String id, CellGeometry geometry, CellProperties properties) {
  @JsonProperty
  public String type() {
    return "Feature";
  }

  /** Positions are longitude, then latitude. */
  public sealed interface CellGeometry {}

  /** The outer ring, anticlockwise, and then the holes. */
  public record Outline(String type, List<List<double[]>> coordinates) implements CellGeometry {}

  /** Two positions or more. */
  public record Way(String type, List<double[]> coordinates) implements CellGeometry {}

  /** A feature's properties. Their {@code kind} says whether it is a cell or a track. */
  public sealed interface CellProperties {}

  /**
   * A storm cell at the reference time. Its place is its centroid.
   *
   * @param bearing its direction of travel, clockwise from north; null if it stands still
   * @param cutOff whether it touches the edge of the coverage, so that part of it may be unseen
   */
  public record StormFacts(
      String kind,
      String cell,
      Instant firstSeen,
      double lat,
      double lon,
      double areaKm2,
      double maxDbz,
      double kmPerHour,
      @Nullable Double bearing,
      boolean cutOff,
      List<String> splitFrom,
      List<String> mergedFrom)
      implements CellProperties {}

  /** The track of a cell's centroid, with one time for each position. */
  public record TrackFacts(String kind, String cell, List<Instant> times)
      implements CellProperties {}
}
