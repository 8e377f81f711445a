/** The nowcasting methods, one class each, and what they share. */
@NullMarked
package io.echocast.forecast;

import org.jspecify.annotations.NullMarked;
