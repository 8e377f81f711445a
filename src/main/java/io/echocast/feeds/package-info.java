/** Live feeds: frames as they arrive, the nowcast that each one makes, its skill and its alerts. */
@NullMarked
package io.echocast.feeds;

import org.jspecify.annotations.NullMarked;
