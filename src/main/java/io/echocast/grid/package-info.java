/** Value types for maps and the fields on them; regridding, time matching and quality control. */
@NullMarked
package io.echocast.grid;

import org.jspecify.annotations.NullMarked;
