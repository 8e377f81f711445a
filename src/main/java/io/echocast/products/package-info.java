/**
 * What is derived from a nowcast: accumulation, probability, series at points, rain over catchments
 * and maps of storm cells.
 */
@NullMarked
package io.echocast.products;

import org.jspecify.annotations.NullMarked;
