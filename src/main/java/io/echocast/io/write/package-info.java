/** Writes gridded products as JSON, NetCDF, GeoTIFF and PNG. */
@NullMarked
package io.echocast.io.write;

import org.jspecify.annotations.NullMarked;
