/** Who may call which route, and what the browser may load. */
@NullMarked
package io.echocast.web.access;

import org.jspecify.annotations.NullMarked;
