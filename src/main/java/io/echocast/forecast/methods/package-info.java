/** The table of all nowcasting methods. It stands above the packages that implement them. */
@NullMarked
package io.echocast.forecast.methods;

import org.jspecify.annotations.NullMarked;
