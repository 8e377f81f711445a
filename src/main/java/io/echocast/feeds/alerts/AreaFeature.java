package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonProperty;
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
}
