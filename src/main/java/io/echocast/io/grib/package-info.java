/** Reads radar and weather model fields from GRIB2. */
@NullMarked
package io.echocast.io.grib;

import org.jspecify.annotations.NullMarked;
