package io.echocast.web;

import io.echocast.grid.Observations;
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
  private final OneOffs oneOffs;
  private final Sample sample;

  record Settings(String tiles, String attribution) {}

  PageController(
      @Value("${echocast.page.tiles}") String tiles,
      @Value("${echocast.page.attribution}") String attribution,
      Scenes scenes,
      GriddedProducts products,
      OneOffs oneOffs,
      Sample sample) {
    this.settings = new Settings(tiles, attribution);
    this.scenes = scenes;
    this.products = products;
    this.oneOffs = oneOffs;
    this.sample = sample;
  }

  @GetMapping("/settings")
  Settings settings() {
    return settings;
  }

  @PostMapping("/sample")
  SceneSummary sample(
      @RequestParam(required = false) @Nullable String method, HttpServletRequest request) {
    return open(oneOffs.of(sample.observations(), method, request));
  }

  @PostMapping("/uploads")
  SceneSummary upload(
      @RequestParam(required = false) @Nullable String method, HttpServletRequest request) {
    return open(oneOffs.ofUpload(request, method, null));
  }

  /** Another method on the same files. */
  @PostMapping("/uploads/{id}")
  SceneSummary again(
      @PathVariable String id,
      @RequestParam(required = false) @Nullable String method,
      HttpServletRequest request) {
    return open(oneOffs.of(scenes.get(id).upload(), method, request));
  }

  /** The id cannot be guessed, so one user's files are not shown to another. */
  private SceneSummary open(OneOffs.Made oneOff) {
    Observations input = oneOff.input();
    Scene.Current made = new Scene.Current(oneOff.nowcast(), null);
    return scenes.open(UUID.randomUUID().toString(), () -> new Scene(() -> made, input, products));
  }
}
