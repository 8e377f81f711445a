/** A feed's nowcast, and how old the radar behind it is. */
@NullMarked
package io.echocast.feeds.run;

import org.jspecify.annotations.NullMarked;
