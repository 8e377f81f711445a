package io.echocast.web.nowcast;

import org.jspecify.annotations.Nullable;

/** The query parameters that choose what runs, and for how long. */
record MethodParameters(
    @Nullable String method, @Nullable String model, @Nullable Double timeout) {}
