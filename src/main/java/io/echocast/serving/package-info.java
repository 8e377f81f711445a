/**
 * Runs nowcasts for the service: chooses the method and model, and queues the work so that it fits
 * in memory.
 */
@NullMarked
package io.echocast.serving;

import org.jspecify.annotations.NullMarked;
