package io.echocast.grid;

import java.util.Set;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.proj.ExtendedTransverseMercatorProjection;
import org.locationtech.proj4j.proj.ObliqueMercatorProjection;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/**
 * Proj4J's projection methods, with replacements for those that version 1.4.1 computes wrongly. The
 * formulas are from Snyder (1987), Map Projections: A Working Manual. They work in radians, on an
 * ellipsoid whose semi-major axis is 1.
 */
final class ProjectionMethods extends Registry {
  /** The methods that agree with PROJ 9. Any other is refused. */
  private static final Set<String> CHECKED =
      Set.of(
          ("aea aeqd cass cc cea crast eck1 eck2 eck4 eck5 eck6 eqc eqdc etmerc fouc fouc_s gall geos"
                  + " gnom goode hatano kav5 krovak laea lcc merc mill moll nzmg omerc ortho poly putp4p"
                  + " putp5 putp5p qua_aut robin sinu somerc stere sterea tmerc utm vandg wag3 wag4 wag5 weren")
              .split(" "));

  @Override
  public Projection getProjection(String name) {
    if (!CHECKED.contains(name)) {
      throw new IllegalArgumentException("the method " + name + " is not supported");
    }
    return switch (name) {
      case "eqdc" -> new EquidistantConic();
      case "poly" -> new Polyconic();
      case "sinu" -> new Sinusoidal();
      case "ortho" -> new Orthographic();
      case "omerc" -> new ObliqueMercator();
      // The plain series loses accuracy far from the central meridian, and PROJ no longer uses it.
      case "tmerc" -> new ExtendedTransverseMercatorProjection();
      default -> super.getProjection(name);
    };
  }

  /** Proj4J is right only if the grid is rotated by the azimuth, so any other angle comes after. */
  private static final class ObliqueMercator extends ObliqueMercatorProjection {
    private static final long serialVersionUID = 1L;

    private double gridAngle = Double.NaN;
    private double extraRotation;

    @Override
    public void setGamma(double gamma) {
      gridAngle = gamma;
    }

    @Override
    public void initialize() {
      super.setGamma(alpha);
      super.initialize();
      extraRotation = Double.isNaN(gridAngle) ? 0 : gridAngle - alpha;
    }

    @Override
    public ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
      super.project(lon, lat, out);
      return rotate(out.x, out.y, extraRotation, out);
    }

    @Override
    public ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      rotate(x, y, -extraRotation, out);
      return super.projectInverse(out.x, out.y, out);
    }

    private static ProjCoordinate rotate(double x, double y, double angle, ProjCoordinate out) {
      out.setValue(
          x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle));
      return out;
    }
  }

  /** A method that is built on distances along the meridian and on the radii of the parallels. */
  private abstract static class MeridianProjection extends Projection {
    private static final long serialVersionUID = 1L;

    double[] series = {};

    @Override
    public void initialize() {
      super.initialize();
      series = ProjectionMath.enfn(es);
    }

    double distanceFromEquator(double lat) {
      return ProjectionMath.mlfn(lat, Math.sin(lat), Math.cos(lat), series);
    }

    double parallelRadius(double lat) {
      return ProjectionMath.msfn(Math.sin(lat), Math.cos(lat), es);
    }
  }

  /** Snyder's chapter 30. Proj4J has only the sphere. */
  private static final class Sinusoidal extends MeridianProjection {
    private static final long serialVersionUID = 1L;

    @Override
    protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
      out.setValue(lon * parallelRadius(lat), distanceFromEquator(lat));
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      double lat = ProjectionMath.inv_mlfn(y, es, series);
      if (Math.abs(x) > Math.PI * parallelRadius(lat)) {
        throw new Proj4jException("The point is off the map");
      }
      out.setValue(x / parallelRadius(lat), lat);
      return out;
    }
  }

  /**
   * A parallel projection onto the plane that touches the ellipsoid at the origin. Proj4J has only
   * the sphere. Points in space have the coordinates p, towards the central meridian, x and z.
   */
  private static final class Orthographic extends MeridianProjection {
    private static final long serialVersionUID = 1L;

    @Override
    protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
      double sin = Math.sin(projectionLatitude);
      double cos = Math.cos(projectionLatitude);
      if (sin * Math.sin(lat) + cos * Math.cos(lat) * Math.cos(lon) < 0) {
        throw new Proj4jException("The place is on the far side");
      }
      double p = parallelRadius(lat) * Math.cos(lon) - parallelRadius(projectionLatitude);
      out.setValue(
          parallelRadius(lat) * Math.sin(lon), cos * (z(lat) - z(projectionLatitude)) - sin * p);
      return out;
    }

    /** Moves from the plane along its normal to the ellipsoid, p^2 + x^2 + z^2 / (1 - es) = 1. */
    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      double sin = Math.sin(projectionLatitude);
      double cos = Math.cos(projectionLatitude);
      double p = parallelRadius(projectionLatitude) - y * sin;
      double z = z(projectionLatitude) + y * cos;
      double square = cos * cos + sin * sin / one_es;
      double half = p * cos + z * sin / one_es;
      double constant = p * p + x * x + z * z / one_es - 1;
      double up = (Math.sqrt(half * half - square * constant) - half) / square;
      out.setValue(
          Math.atan2(x, p + up * cos),
          Math.atan2(z + up * sin, one_es * Math.hypot(x, p + up * cos)));
      return out;
    }

    private double z(double lat) {
      return one_es * Math.sin(lat) / Math.sqrt(1 - es * Math.pow(Math.sin(lat), 2));
    }
  }

  /** Snyder's chapter 16. */
  private static final class EquidistantConic extends MeridianProjection {
    private static final long serialVersionUID = 1L;

    private double cone;
    private double equatorRadius;
    private double originRadius;

    @Override
    public void initialize() {
      super.initialize();
      double first = projectionLatitude1;
      double second = projectionLatitude2;
      cone =
          Math.abs(first - second) < EPS10
              ? Math.sin(first)
              : (parallelRadius(first) - parallelRadius(second))
                  / (distanceFromEquator(second) - distanceFromEquator(first));
      equatorRadius = parallelRadius(first) / cone + distanceFromEquator(first);
      originRadius = equatorRadius - distanceFromEquator(projectionLatitude);
    }

    @Override
    protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
      double radius = equatorRadius - distanceFromEquator(lat);
      out.setValue(radius * Math.sin(cone * lon), originRadius - radius * Math.cos(cone * lon));
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      double sign = Math.signum(cone);
      double radius = sign * Math.hypot(x, originRadius - y);
      out.setValue(
          Math.atan2(sign * x, sign * (originRadius - y)) / cone,
          ProjectionMath.inv_mlfn(equatorRadius - radius, es, series));
      return out;
    }
  }

  /** Snyder's chapter 18. The inverse is by Newton's method with numerical derivatives. */
  private static final class Polyconic extends MeridianProjection {
    private static final long serialVersionUID = 1L;
    private static final double STEP = 1e-7;
    private static final int ITERATIONS = 20;

    @Override
    protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
      double north = distanceFromEquator(lat) - distanceFromEquator(projectionLatitude);
      if (Math.abs(lat) < EPS10) {
        out.setValue(lon, north);
      } else {
        double radius = parallelRadius(lat) / Math.sin(lat);
        double angle = lon * Math.sin(lat);
        out.setValue(
            radius * Math.sin(angle), north + 2 * radius * Math.pow(Math.sin(angle / 2), 2));
      }
      return out;
    }

    @Override
    protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
      double lon = x;
      double lat = y + projectionLatitude;
      for (int i = 0; i < ITERATIONS; i++) {
        ProjCoordinate here = project(lon, lat, new ProjCoordinate());
        if (Math.hypot(x - here.x, y - here.y) < EPS10) {
          out.setValue(lon, lat);
          return out;
        }
        ProjCoordinate east = project(lon + STEP, lat, new ProjCoordinate());
        ProjCoordinate north = project(lon, lat + STEP, new ProjCoordinate());
        double xByLon = (east.x - here.x) / STEP;
        double yByLon = (east.y - here.y) / STEP;
        double xByLat = (north.x - here.x) / STEP;
        double yByLat = (north.y - here.y) / STEP;
        double determinant = xByLon * yByLat - xByLat * yByLon;
        lon += (yByLat * (x - here.x) - xByLat * (y - here.y)) / determinant;
        lat += (xByLon * (y - here.y) - yByLon * (x - here.x)) / determinant;
      }
      throw new Proj4jException("The point is off the map");
    }
  }
}
