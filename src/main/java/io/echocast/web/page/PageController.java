package io.echocast.web.page;

import io.echocast.basemap.Basemap;
import io.echocast.web.nowcast.NowcastRequests;
import io.echocast.web.nowcast.SampleStorm;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Opens the page's scenes. These routes change with the page, and are no part of the API. */
@RestController
@RequestMapping("/page")
class PageController {
  private final Settings settings;
  private final SceneCache scenes;
  private final NowcastRequests requests;
  private final SampleStorm sample;

  /** The configured tile server and its credit, and the same of the built-in base map. */
  record Settings(String tiles, String attribution, List<Basemap.Level> levels, String credit) {}

  PageController(
      @Value("${echocast.page.tiles}") String tiles,
      @Value("${echocast.page.attribution}") String attribution,
      SceneCache scenes,
      NowcastRequests requests,
      SampleStorm sample) {
    this.settings = new Settings(tiles, attribution, Basemap.LEVELS, Basemap.CREDIT);
    this.scenes = scenes;
    this.requests = requests;
    this.sample = sample;
  }

  @GetMapping("/settings")
  Settings settings() {
    return settings;
  }

  @PostMapping("/sample")
  SceneSummary sample(
      @RequestParam(required = false) @Nullable String method, HttpServletRequest request) {
    return open(requests.of(sample.input(), method, request));
  }

  @PostMapping("/uploads")
  SceneSummary upload(
      @RequestParam(required = false) @Nullable String method, HttpServletRequest request) {
    return open(requests.ofUpload(request, method, null));
  }

  /** Runs another method on the files that were uploaded for a scene. */
  @PostMapping("/uploads/{id}")
  SceneSummary again(
      @PathVariable String id,
      @RequestParam(required = false) @Nullable String method,
      HttpServletRequest request) {
    return open(requests.of(scenes.get(id).upload(), method, request));
  }

  /** The id cannot be guessed, so one user's files are not shown to another. */
  private SceneSummary open(NowcastRequests.Result oneOff) {
    return scenes.open(UUID.randomUUID().toString(), oneOff.input(), oneOff.nowcast());
  }
}
