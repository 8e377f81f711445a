/** The products that have a value for each cell, one class each. {@link Product} lists them. */
@NullMarked
package io.echocast.products.gridded;

import org.jspecify.annotations.NullMarked;
