/** Draws a nowcast as an animation on a map, with its times and a legend. */
@NullMarked
package io.echocast.cli.loop;

import org.jspecify.annotations.NullMarked;
