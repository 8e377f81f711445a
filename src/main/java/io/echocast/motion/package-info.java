/** Estimates of how echo moves, and advection along them. */
@NullMarked
package io.echocast.motion;

import org.jspecify.annotations.NullMarked;
