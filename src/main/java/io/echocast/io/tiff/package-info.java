/** Reads radar from GeoTIFF. */
@NullMarked
package io.echocast.io.tiff;

import org.jspecify.annotations.NullMarked;
