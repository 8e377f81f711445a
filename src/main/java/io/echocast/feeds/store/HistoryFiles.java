package io.echocast.feeds.store;

import java.time.Instant;
import java.util.Collections;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * The files in which a feed keeps track from run to run.
 *
 * @param run the id of the last run that was entered
 * @param masks those of {@code SkillHistory} for each nowcast, by reference time
 * @param counts those of {@code SkillHistory} for each frame
 * @param cells that of {@code StormTrackHistory}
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
