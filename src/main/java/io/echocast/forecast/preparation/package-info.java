/** Turns frames as they arrive into the steady sequence that a method needs, and fills its gaps. */
@NullMarked
package io.echocast.forecast.preparation;

import org.jspecify.annotations.NullMarked;
