/**
 * Arrays as files store them: number types, chunks, packing, and where the cells lie on the map.
 */
@NullMarked
package io.echocast.io.array;

import org.jspecify.annotations.NullMarked;
