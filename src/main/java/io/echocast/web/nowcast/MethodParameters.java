package io.echocast.web.nowcast;

import io.echocast.web.requests.Deadlines;
import io.swagger.v3.oas.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose what runs, and for how long. */
record MethodParameters(
    @Parameter(
            description =
                "One that GET /methods lists; it runs or is refused. With none, mr-dcgan runs, or"
                    + " extrapolation if the input is too poor for it")
        @Nullable String method,
    @Parameter(description = "A model's name; by default the active one") @Nullable String model,
    @Parameter(description = Deadlines.DESCRIPTION) @Nullable Double timeout) {}
