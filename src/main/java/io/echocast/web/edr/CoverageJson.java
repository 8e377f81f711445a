package io.echocast.web.edr;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.feeds.run.Freshness;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import io.echocast.web.edr.EdrQuery.Variable;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * A query's reply in CoverageJSON (OGC 21-069r2). It is one coverage, or else a collection with one
 * for each member and point.
 *
 * @param members how many members the variables hold; 0 for none
 */
record CoverageJson(
    Run run, Places places, List<Instant> times, List<Variable> variables, int members) {
  static final String MEDIA_TYPE = "application/vnd.cov+json";

  /** The media type from before the standard, which many clients still ask for. */
  static final String EARLIER_MEDIA_TYPE = "application/prs.coverage+json";

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .build();

  private static final List<Reference> REFERENCING =
      List.of(
          new Reference(
              List.of("x", "y"), new ReferenceSystem("GeographicCRS", EdrCollection.CRS84, null)),
          new Reference(List.of("t"), new ReferenceSystem("TemporalRS", null, "Gregorian")));

  /** What made the values, which the standard has no place for. */
  record Run(
      @JsonUnwrapped Freshness freshness,
      String method,
      @Nullable String model,
      Map<String, String> settings,
      List<String> warnings) {}

  private record Domain(String type, String domainType, Axes axes, List<Reference> referencing) {}

  private record Axes(Axis x, Axis y, Axis t) {}

  private sealed interface Axis permits Listed, Regular {}

  private record Listed(List<?> values) implements Axis {}

  private record Regular(double start, double stop, int num) implements Axis {}

  private record Reference(List<String> coordinates, ReferenceSystem system) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record ReferenceSystem(String type, @Nullable String id, @Nullable String calendar) {}

  /** Rounds a longitude or a latitude to about a millimetre. */
  static double degrees(double value) {
    return Math.rint(value * 1e8) / 1e8;
  }

  void write(OutputStream out) {
    int points = Math.max(1, places.points().size());
    boolean single = points == 1 && members == 0;
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartObject();
      json.writeStringProperty("type", single ? "Coverage" : "CoverageCollection");
      json.writeStringProperty("domainType", domainType());
      json.writePOJOProperty("echocast:run", run);
      json.writeObjectPropertyStart("parameters");
      for (Variable variable : variables) {
        json.writePOJOProperty(
            variable.quantity().variable(),
            EdrParameter.of(variable.quantity(), EdrParameter.English::new));
      }
      json.writeEndObject();
      if (single) {
        writeCoverage(json, 0, 0);
      } else {
        json.writeArrayPropertyStart("coverages");
        for (int i = 0; i < Math.max(1, members) * points; i++) {
          json.writeStartObject().writeStringProperty("type", "Coverage");
          if (members > 0) {
            json.writeNumberProperty("echocast:member", i / points);
          }
          writeCoverage(json, i / points, i % points);
          json.writeEndObject();
        }
        json.writeEndArray();
      }
      json.writeEndObject();
    }
  }

  private String domainType() {
    return places.raster() == null ? "PointSeries" : "Grid";
  }

  private void writeCoverage(JsonGenerator json, int member, int point) {
    Grid raster = places.raster();
    json.writePOJOProperty("domain", new Domain("Domain", domainType(), axes(point), REFERENCING));
    json.writeObjectPropertyStart("ranges");
    for (Variable variable : variables) {
      int decimals = variable.quantity().decimals();
      json.writeObjectPropertyStart(variable.quantity().variable());
      json.writeStringProperty("type", "NdArray");
      json.writeStringProperty("dataType", decimals == 0 ? "integer" : "float");
      json.writePOJOProperty("axisNames", raster == null ? List.of("t") : List.of("t", "y", "x"));
      json.writePOJOProperty(
          "shape",
          raster == null
              ? List.of(times.size())
              : List.of(times.size(), raster.rows(), raster.columns()));
      json.writeArrayPropertyStart("values");
      double scale = Math.pow(10, decimals);
      for (float[] values : variable.values()[Math.min(member, variable.values().length - 1)]) {
        for (int i = point; i < (raster == null ? point + 1 : values.length); i++) {
          writeValue(json, Math.rint(values[i] * scale) / scale);
        }
      }
      json.writeEndArray().writeEndObject();
    }
    json.writeEndObject();
  }

  private Axes axes(int point) {
    Grid raster = places.raster();
    if (raster == null) {
      LonLat place = places.points().get(point);
      return new Axes(
          new Listed(List.of(place.lon())), new Listed(List.of(place.lat())), new Listed(times));
    }
    return new Axes(
        new Regular(
            degrees(raster.x0()), degrees(raster.x(raster.columns() - 1)), raster.columns()),
        new Regular(degrees(raster.y0()), degrees(raster.y(raster.rows() - 1)), raster.rows()),
        new Listed(times));
  }

  private static void writeValue(JsonGenerator json, double value) {
    if (!Double.isFinite(value)) {
      json.writeNull();
    } else if (value == Math.rint(value)) {
      json.writeNumber((long) value);
    } else {
      json.writeNumber(value);
    }
  }
}
