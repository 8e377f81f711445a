/** How a feed is stored: its state in the database, and the files that the state names. */
@NullMarked
package io.echocast.feeds.store;

import org.jspecify.annotations.NullMarked;
