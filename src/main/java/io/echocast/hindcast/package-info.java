/** Forecasts past events and scores the forecasts, for verification jobs and the jar's commands. */
@NullMarked
package io.echocast.hindcast;

import org.jspecify.annotations.NullMarked;
