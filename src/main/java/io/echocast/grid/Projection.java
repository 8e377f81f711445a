package io.echocast.grid;

import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** A coordinate reference system, named by an EPSG code or a PROJ string. */
public final class Projection {
  /** Longitude and latitude in degrees. */
  public static final Projection LAT_LON = of("EPSG:4326");

  /** A place in degrees east and north. */
  public record LonLat(double lon, double lat) {}

  /** A place in the system's own units: degrees if it is geographic, else usually metres. */
  public record Point(double x, double y) {}

  private final String crs;
  private final CoordinateReferenceSystem system;

  private Projection(String crs, CoordinateReferenceSystem system) {
    this.crs = crs;
    this.system = system;
  }

  /** Parses {@code EPSG:3067} or {@code +proj=stere ...}. */
  public static Projection of(String crs) {
    String text = crs.strip();
    try {
      CRSFactory factory = new CRSFactory();
      return new Projection(
          text,
          text.startsWith("+")
              ? factory.createFromParameters(null, text)
              : factory.createFromName(text));
    } catch (Proj4jException | IllegalArgumentException | IllegalStateException e) {
      throw new InputException(
          "The CRS '"
              + text
              + "' is not known. Give an EPSG code such as EPSG:4326, or a PROJ string.",
          e);
    }
  }

  /** The EPSG code or PROJ string that this was made from. */
  public String crs() {
    return crs;
  }

  /** The system as a PROJ string. */
  public String projString() {
    return system.getParameterString().strip();
  }

  public boolean isGeographic() {
    return system.isGeographic();
  }

  public LonLat toLonLat(double x, double y) {
    if (isGeographic()) {
      return new LonLat(x, y);
    }
    ProjCoordinate place =
        system.getProjection().inverseProject(new ProjCoordinate(x, y), new ProjCoordinate());
    return new LonLat(place.x, place.y);
  }

  public Point fromLonLat(LonLat place) {
    if (isGeographic()) {
      return new Point(place.lon(), place.lat());
    }
    ProjCoordinate point =
        system
            .getProjection()
            .project(new ProjCoordinate(place.lon(), place.lat()), new ProjCoordinate());
    return new Point(point.x, point.y);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Projection that && crs.equals(that.crs);
  }

  @Override
  public int hashCode() {
    return crs.hashCode();
  }

  @Override
  public String toString() {
    return crs;
  }
}
