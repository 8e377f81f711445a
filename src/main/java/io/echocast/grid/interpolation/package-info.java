/** Interpolation and smoothing of fields, and regridding from one grid to another. */
@NullMarked
package io.echocast.grid.interpolation;

import org.jspecify.annotations.NullMarked;
