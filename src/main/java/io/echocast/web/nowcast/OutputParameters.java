package io.echocast.web.nowcast;

import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The query parameters that shape a gridded reply, as they were sent. */
public record OutputParameters(
    @Parameter(
            description = "What to give for each cell",
            schema =
                @Schema(
                    allowableValues = {"reflectivity", "rain-rate", "accumulation", "probability"},
                    defaultValue = "reflectivity"))
        @Nullable String product,
    @Parameter(
            description = "The file format. Without it, the Accept header decides, and else JSON",
            schema = @Schema(allowableValues = {"json", "netcdf", "geotiff", "png"}))
        @Nullable String format,
    @Parameter(description = "The lead times wanted, in minutes, such as 30,60. All 20 by default")
        @Nullable String leads,
    @Parameter(
            description =
                "west,south,east,north in degrees. Echo outside the box still moves into it")
        @Nullable String bbox,
    @Parameter(description = "For probability: the dBZ to reach, 30 by default")
        @Nullable Double threshold,
    @Parameter(description = OutputParameters.ZR) @Nullable String zr,
    @Parameter(description = OutputParameters.HAIL_CAP) @Nullable Double hailCap,
    @Parameter(
            description =
                "Cells whose air comes from outside the coverage: keep their guess, or mask them as"
                    + " no data",
            schema =
                @Schema(
                    allowableValues = {"keep", "mask"},
                    defaultValue = "keep"))
        @Nullable String inflow,
    @Parameter(
            description = "For PNG: the colours",
            schema =
                @Schema(
                    allowableValues = {"standard", "colour-blind"},
                    defaultValue = "standard"))
        @Nullable String palette) {
  static final String ZR = "For rain: a,b of Z = a R^b, 200,1.6 by default";
  static final String HAIL_CAP = "For rain: stronger echo counts as this many dBZ, 55 by default";
  public static final List<String> NAMES =
      Stream.of(OutputParameters.class.getRecordComponents())
          .map(RecordComponent::getName)
          .toList();
}
