/** The basic values: a grid, its projection, a field on it, a bounding box and the Z-R relation. */
@NullMarked
package io.echocast.grid;

import org.jspecify.annotations.NullMarked;
