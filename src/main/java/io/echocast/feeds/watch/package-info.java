/** Polls the folders that fill feeds, and notices when a feed has gone stale. */
@NullMarked
package io.echocast.feeds.watch;

import org.jspecify.annotations.NullMarked;
