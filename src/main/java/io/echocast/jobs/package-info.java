/** Durable background work: jobs made of stages, which any number of worker processes share. */
@NullMarked
package io.echocast.jobs;

import org.jspecify.annotations.NullMarked;
