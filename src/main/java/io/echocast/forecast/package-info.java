/** The nowcasting methods, one class each, and their result. {@code methods.Methods} lists them. */
@NullMarked
package io.echocast.forecast;

import org.jspecify.annotations.NullMarked;
