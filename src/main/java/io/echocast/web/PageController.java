package io.echocast.web;

import io.echocast.grid.Observations;
import io.echocast.registry.Nowcasters;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletRequest;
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
@Hidden
@RestController
@RequestMapping("/page")
class PageController {
  private final Settings settings;
  private final Scenes scenes;
  private final GriddedProducts products;
  private final Nowcasters nowcasters;
  private final Uploads uploads;
  private final Sample sample;

  record Settings(String tiles, String attribution) {}

  PageController(
      @Value("${echocast.page.tiles}") String tiles,
      @Value("${echocast.page.attribution}") String attribution,
      Scenes scenes,
      GriddedProducts products,
      Nowcasters nowcasters,
      Uploads uploads,
      Sample sample) {
    this.settings = new Settings(tiles, attribution);
    this.scenes = scenes;
    this.products = products;
    this.nowcasters = nowcasters;
    this.uploads = uploads;
    this.sample = sample;
  }

  @GetMapping("/settings")
  Settings settings() {
    return settings;
  }

  @PostMapping("/sample")
  SceneSummary sample(@RequestParam(required = false) @Nullable String method) {
    return open(sample.observations(), method);
  }

  @PostMapping("/uploads")
  SceneSummary upload(
      @RequestParam(required = false) @Nullable String method, HttpServletRequest request) {
    return open(uploads.observations(request), method);
  }

  /** Another method on the same files. */
  @PostMapping("/uploads/{id}")
  SceneSummary again(
      @PathVariable String id, @RequestParam(required = false) @Nullable String method) {
    return open(scenes.get(id).upload(), method);
  }

  /** The id cannot be guessed, so one user's files are not shown to another. */
  private SceneSummary open(Observations input, @Nullable String method) {
    Scene.Current made = new Scene.Current(nowcasters.run(input, method, null), null);
    return scenes.open(UUID.randomUUID().toString(), () -> new Scene(() -> made, input, products));
  }
}
