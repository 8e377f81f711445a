/**
 * Background jobs that survive a restart. A job is made of stages, which any number of worker
 * processes share.
 */
@NullMarked
package io.echocast.jobs;

import org.jspecify.annotations.NullMarked;
