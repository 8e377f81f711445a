/** Reads catchments from the files that GIS programs save. */
@NullMarked
package io.echocast.products.gis;

import org.jspecify.annotations.NullMarked;
