/** Samples from archives, and the one training loop that recipes configure. */
@NullMarked
package io.echocast.training;

import org.jspecify.annotations.NullMarked;
