/** Live feeds: takes in frames as they arrive, makes a nowcast from each, and publishes it. */
@NullMarked
package io.echocast.feeds;

import org.jspecify.annotations.NullMarked;
