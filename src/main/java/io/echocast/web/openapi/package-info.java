/** Serves the OpenAPI document. */
@NullMarked
package io.echocast.web.openapi;

import org.jspecify.annotations.NullMarked;
