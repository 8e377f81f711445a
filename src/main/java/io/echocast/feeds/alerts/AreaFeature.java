package io.echocast.feeds.alerts;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A catchment as a GeoJSON feature. */
public record AreaFeature(
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable JsonNode id,
    JsonNode geometry,
    AreaState properties) {
  @JsonProperty
  public String type() {
    return "Feature";
  }

  public AreaFeature unknown(String why) {
    return new AreaFeature(id, geometry, properties.unknown(why));
  }
}
