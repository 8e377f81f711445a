/** Writes gridded products as JSON, NetCDF, GeoTIFF and PNG. {@link OutputFormat} lists them. */
@NullMarked
package io.echocast.io.write;

import org.jspecify.annotations.NullMarked;
