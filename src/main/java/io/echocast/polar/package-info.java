/** Radar volumes in polar coordinates: beam geometry, the clutter filter, and gridding. */
@NullMarked
package io.echocast.polar;

import org.jspecify.annotations.NullMarked;
