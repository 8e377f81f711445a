/** Reads training samples from archives of radar events, and augments them. */
@NullMarked
package io.echocast.training.samples;

import org.jspecify.annotations.NullMarked;
