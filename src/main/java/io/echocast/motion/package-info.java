/** Estimates how radar echo moves, tracks storm cells, and moves fields along that motion. */
@NullMarked
package io.echocast.motion;

import org.jspecify.annotations.NullMarked;
