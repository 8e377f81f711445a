/** Puts the files of radar volumes together into volumes, and the volumes into frames. */
@NullMarked
package io.echocast.io.mosaic;

import org.jspecify.annotations.NullMarked;
