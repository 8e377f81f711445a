/**
 * What happens to a request around its controller: admission to the queue, uploads, deadlines and
 * time limits.
 */
@NullMarked
package io.echocast.web.requests;

import org.jspecify.annotations.NullMarked;
