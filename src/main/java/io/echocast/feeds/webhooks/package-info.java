/** Signs the messages in the outbox, and delivers them to the feeds' webhooks. */
@NullMarked
package io.echocast.feeds.webhooks;

import org.jspecify.annotations.NullMarked;
