/** Draws a product at one time as the square tiles of a web map. */
@NullMarked
package io.echocast.products.tiles;

import org.jspecify.annotations.NullMarked;
