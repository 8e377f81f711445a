/** The nowcasting methods, one class each, with tiling and calibration. */
@NullMarked
package io.echocast.forecast;

import org.jspecify.annotations.NullMarked;
