package io.echocast.web.page;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Opens a feed's nowcasts for the page. */
@RestController
class FeedSceneController {
  private final Feeds feeds;
  private final SceneCache scenes;

  FeedSceneController(Feeds feeds, SceneCache scenes) {
    this.feeds = feeds;
    this.scenes = scenes;
  }

  /** The latest run, or that of a reference time. */
  @GetMapping("/page/feeds/{name}")
  SceneSummary open(
      @PathVariable String name,
      @RequestParam(required = false) @Nullable String method,
      @RequestParam(required = false) @Nullable Instant time) {
    Feed feed = feeds.get(name);
    return scenes.openRun(feed, time == null ? feed.run() : feed.runAt(time), method);
  }

  /** What was observed after the run of a reference time. */
  @GetMapping("/page/feeds/{name}/observed")
  SceneSummary observed(@PathVariable String name, @RequestParam Instant time) {
    Feed feed = feeds.get(name);
    return scenes.openObserved(feed, feed.runAt(time));
  }
}
