package io.echocast.web.page;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.ZrRelation;
import io.echocast.io.write.Palette;
import io.echocast.io.write.PngWriter;
import io.echocast.products.Catchment;
import io.echocast.products.CatchmentMask;
import io.echocast.products.CatchmentRain;
import io.echocast.products.PointSeries;
import io.echocast.products.gridded.ProductRequest;
import io.echocast.web.nowcast.NowcastReplies;
import io.echocast.web.nowcast.OutputParameters;
import io.echocast.web.nowcast.OutputRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/**
 * What the page draws of a scene. These routes change with the page, and are no part of the API.
 */
@RestController
@RequestMapping("/page/scenes/{id}")
class SceneController {
  private static final Palette MASK = new Palette(List.of(new Palette.Band(0.5, "#000000")));

  private final SceneCache scenes;
  private final NowcastReplies replies;
  private final ZrRelation zr;

  record Legend(List<Palette.Band> bands, List<String> warnings) {}

  SceneController(SceneCache scenes, NowcastReplies replies, ZrRelation zr) {
    this.scenes = scenes;
    this.replies = replies;
    this.zr = zr;
  }

  @GetMapping("/legend")
  Legend legend(@PathVariable String id, OutputParameters parameters) {
    ProductRequest request = OutputRequest.of(parameters, null, zr).product();
    return new Legend(
        request.product().palette(request.palette()).bands(), scenes.get(id).warnings(request));
  }

  @GetMapping("/frames/{index}.png")
  void frame(
      @PathVariable String id,
      @PathVariable int index,
      OutputParameters parameters,
      HttpServletResponse response)
      throws IOException {
    ProductRequest request = OutputRequest.of(parameters, null, zr).product();
    send(
        scenes.get(id).picture(request, index),
        request.product().palette(request.palette()),
        response);
  }

  @GetMapping("/inflow/{index}.png")
  void inflow(
      @PathVariable String id,
      @PathVariable int index,
      OutputParameters parameters,
      HttpServletResponse response)
      throws IOException {
    send(
        scenes.get(id).inflow(OutputRequest.of(parameters, null, zr).product(), index),
        MASK,
        response);
  }

  @GetMapping("/point")
  PointSeries point(@PathVariable String id, @RequestParam double lat, @RequestParam double lon) {
    return PointSeries.at(scenes.get(id).nowcast(), lat, lon, zr);
  }

  /** A catchment's rain, and its outline in degrees for the map. */
  record DrawnArea(JsonNode geometry, CatchmentRain rain) {}

  /** The areas of a GeoJSON body, in its order. */
  @PostMapping("/areas")
  List<DrawnArea> areas(@PathVariable String id, HttpServletRequest request) throws IOException {
    Nowcast nowcast = scenes.get(id).nowcast();
    JsonNode geoJson = Catchment.readGeoJson(request.getInputStream());
    List<DrawnArea> areas = new ArrayList<>();
    for (Catchment area : Catchment.listOf(geoJson)) {
      areas.add(
          new DrawnArea(
              geoJson.get("features").get(areas.size()).get("geometry"),
              CatchmentRain.of(nowcast, CatchmentMask.of(area, nowcast.grid()), zr)));
    }
    return areas;
  }

  @GetMapping("/download")
  void download(
      @PathVariable String id,
      OutputParameters parameters,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    Scene.Current scene = scenes.get(id).current();
    replies.send(
        scene.nowcast(), replies.check(parameters, request), scene.feedAge(), request, response);
  }

  private static void send(Field picture, Palette palette, HttpServletResponse response)
      throws IOException {
    response.setContentType(MediaType.IMAGE_PNG_VALUE);
    response.setHeader(HttpHeaders.CACHE_CONTROL, "private, max-age=3600, immutable");
    PngWriter.write(picture, palette, response.getOutputStream());
  }
}
