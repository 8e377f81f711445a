/** Reads the binary radar composites of DWD, the German weather service. */
@NullMarked
package io.echocast.io.radolan;

import org.jspecify.annotations.NullMarked;
