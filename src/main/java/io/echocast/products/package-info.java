/** What is derived from a nowcast: rain rate, accumulation, probability, points and catchments. */
@NullMarked
package io.echocast.products;

import org.jspecify.annotations.NullMarked;
