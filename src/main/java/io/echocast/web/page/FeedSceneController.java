package io.echocast.web.page;

import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Opens a feed's latest nowcast for the page. */
@RestController
class FeedSceneController {
  private final SceneCache scenes;

  FeedSceneController(SceneCache scenes) {
    this.scenes = scenes;
  }

  @GetMapping("/page/feeds/{name}")
  SceneSummary open(
      @PathVariable String name, @RequestParam(required = false) @Nullable String method) {
    return scenes.openFeed(name, method);
  }
}
