/** Scores a feed's nowcasts against the frames that arrive later. */
@NullMarked
package io.echocast.feeds.skill;

import org.jspecify.annotations.NullMarked;
