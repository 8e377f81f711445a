package io.echocast.feeds.alerts;

import io.echocast.grid.InputException;
import io.echocast.products.Catchment;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * A catchment that a feed watches.
 *
 * @param geometry its GeoJSON geometry as it was given
 */
record WatchedCatchment(Catchment catchment, JsonNode geometry, List<AlertRule> rules) {
  private static final int LONGEST_NAME = 200;

  /** The areas of a GeoJSON feature collection, feature or bare geometry. */
  static List<WatchedCatchment> listOf(JsonNode geoJson) {
    JsonNode features = geoJson.path("features");
    if (!features.isMissingNode() && !features.isArray()) {
      throw new InputException("The GeoJSON's 'features' is not a list.");
    }
    if (features.isArray() && features.isEmpty()) {
      return List.of();
    }
    List<WatchedCatchment> areas = new ArrayList<>();
    for (Catchment catchment : Catchment.listOf(geoJson)) {
      if (catchment.name().length() > LONGEST_NAME) {
        throw new InputException(
            "The name of area %d is over %d characters long. Shorten it."
                .formatted(areas.size() + 1, LONGEST_NAME));
      }
      JsonNode feature = features.isArray() ? features.get(areas.size()) : geoJson;
      areas.add(
          new WatchedCatchment(
              catchment,
              feature.has("geometry") ? feature.get("geometry") : feature,
              AlertRule.listOf(catchment.name(), feature.path("properties").path("thresholds"))));
    }
    return areas;
  }

  String name() {
    return catchment.name();
  }
}
