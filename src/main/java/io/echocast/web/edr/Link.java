package io.echocast.web.edr;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * A link in an OGC API document.
 *
 * @param variables how a data query is used; null in any other link
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Link(String href, String rel, String type, String title, @Nullable Variables variables) {
  /** {@code heightUnits} is for a cube alone, and is empty since a mosaic has no heights. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Variables(
      @JsonProperty("query_type") String queryType,
      @JsonProperty("output_formats") List<String> outputFormats,
      @JsonProperty("default_output_format") String defaultOutputFormat,
      @JsonProperty("crs_details") List<CrsDetail> crsDetails,
      @JsonProperty("height_units") @Nullable List<String> heightUnits) {}

  record CrsDetail(String crs, String wkt) {}

  static Link json(String href, String rel, String title) {
    return new Link(href, rel, MediaType.APPLICATION_JSON_VALUE, title, null);
  }
}
