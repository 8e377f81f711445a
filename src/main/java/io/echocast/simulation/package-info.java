/** Simulated storms with wind and humidity, for the sample and for tests. */
@NullMarked
package io.echocast.simulation;

import org.jspecify.annotations.NullMarked;
