package io.echocast.feeds.store;

import java.time.Instant;
import java.util.Collections;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * The files that carry a feed's history from run to run.
 *
 * @param run the id of the last run that was added
 * @param masks {@code SkillHistory}'s file for each nowcast, by reference time
 * @param counts {@code SkillHistory}'s file for each frame
 * @param cells {@code StormTrackHistory}'s file
 */
public record HistoryFiles(
    @Nullable String run,
    NavigableMap<Instant, String> masks,
    NavigableMap<Instant, String> counts,
    @Nullable String cells) {
  static final HistoryFiles NONE =
      new HistoryFiles(
          null, Collections.emptyNavigableMap(), Collections.emptyNavigableMap(), null);
}
