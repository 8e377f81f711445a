/** Radar volumes that are stored ray by ray: NEXRAD Level II and CINRAD base data. */
@NullMarked
package io.echocast.io.basedata;

import org.jspecify.annotations.NullMarked;
