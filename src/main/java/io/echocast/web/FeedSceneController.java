package io.echocast.web;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import io.echocast.feeds.Freshness;
import io.echocast.feeds.Run;
import io.echocast.io.write.Output;
import io.swagger.v3.oas.annotations.Hidden;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Opens a feed's latest nowcast for the page. All who watch it share one scene. */
@Hidden
@RestController
class FeedSceneController {
  private final Feeds feeds;
  private final Scenes scenes;
  private final GriddedProducts products;

  FeedSceneController(Feeds feeds, Scenes scenes, GriddedProducts products) {
    this.feeds = feeds;
    this.scenes = scenes;
    this.products = products;
  }

  @GetMapping("/page/feeds/{name}")
  SceneSummary open(
      @PathVariable String name, @RequestParam(required = false) @Nullable String method) {
    Feed feed = feeds.get(name);
    Run run = feed.run();
    Run.Edition edition = run.by(method);
    return scenes.open(
        name + "-" + edition.id(),
        () -> new Scene(() -> current(feed, run, edition), null, products));
  }

  private static Scene.Current current(Feed feed, Run run, Run.Edition edition) {
    Freshness now = feed.bulletin().freshness(run);
    return new Scene.Current(
        feed.warned(edition.nowcast(), now),
        new Output.Freshness(now.feed(), Objects.requireNonNull(now.ageSeconds()), now.stale()));
  }
}
