package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A catchment as a GeoJSON feature. */
public record AreaFeature(JsonNode geometry, AreaState properties) {
  @JsonProperty
  public String type() {
    return "Feature";
  }

  public AreaFeature unknown(String why) {
    return new AreaFeature(geometry, properties.unknown(why));
  }

  /** The names of the catchments whose status is unknown. */
  public static List<String> unknownNames(List<AreaFeature> areas) {
    return areas.stream()
        .map(AreaFeature::properties)
        .filter(area -> area.status() == AreaState.Status.UNKNOWN)
        .map(AreaState::name)
        .toList();
  }
}
