package io.echocast.feeds;

import java.time.Instant;
import java.util.Collections;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * The files in which a feed keeps track from run to run.
 *
 * @param run the id of the last run that was entered
 * @param masks those of {@link SkillLedger} for each nowcast, by reference time
 * @param counts those of {@link SkillLedger} for each frame
 * @param cells that of {@link CellLedger}
 */
record Ledgers(
    @Nullable String run,
    NavigableMap<Instant, String> masks,
    NavigableMap<Instant, String> counts,
    @Nullable String cells) {
  static final Ledgers NONE =
      new Ledgers(null, Collections.emptyNavigableMap(), Collections.emptyNavigableMap(), null);
}
