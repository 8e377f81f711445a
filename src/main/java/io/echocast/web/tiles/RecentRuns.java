package io.echocast.web.tiles;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.feeds.Feed;
import io.echocast.feeds.run.FeedRun;
import io.echocast.storage.NotFoundException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Finds a feed's runs by their id. A run is held for a minute after each use, and so are its fields
 * unless other work needs their memory. So a past run's file is read once for all its tiles, and a
 * map can finish loading a run that the feed has just replaced.
 */
@Component
public class RecentRuns {
  private final Cache<Key, FeedRun> runs =
      Caffeine.newBuilder()
          .maximumSize(16)
          .expireAfterAccess(Duration.ofMinutes(1))
          .softValues()
          .build();

  private record Key(String feed, String id) {}

  /** The run whose result by a method has this id. A null method is the feed's own. */
  public FeedRun find(Feed feed, String id, @Nullable String method) {
    Key key = new Key(feed.id(), id);
    FeedRun run = runs.getIfPresent(key);
    if (run == null) {
      // An id begins with the reference time.
      run =
          feed.runs().stream()
              .filter(stored -> id.startsWith(stored.referenceTime().getEpochSecond() + "-"))
              .findFirst()
              .map(stored -> feed.runAt(stored.referenceTime()))
              .orElse(null);
    }
    if (run == null || !run.by(method).id().equals(id)) {
      throw new NotFoundException(
          "Feed '%s' does not keep the run '%s', or has revised it. Its tiles.json names the latest."
              .formatted(feed.name(), id));
    }
    runs.put(key, run);
    return run;
  }
}
