/** The routes that read and change live feeds. */
@NullMarked
package io.echocast.web.feeds;

import org.jspecify.annotations.NullMarked;
