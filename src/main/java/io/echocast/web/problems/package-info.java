/** Turns exceptions into HTTP error replies, as RFC 9457 problems. */
@NullMarked
package io.echocast.web.problems;

import org.jspecify.annotations.NullMarked;
