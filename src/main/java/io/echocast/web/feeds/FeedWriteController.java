package io.echocast.web.feeds;

import io.echocast.feeds.Feeds;
import io.echocast.feeds.Receipt;
import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.storage.NameRule;
import io.echocast.web.feeds.FeedReadController.FeedAreas;
import io.echocast.web.requests.Uploads;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The routes that change a feed. All need the admin token. */
@RestController
@RequestMapping("/feeds/{name}")
class FeedWriteController {
  private static final int LARGEST_GEOJSON = 32 << 20;

  private final Feeds feeds;
  private final Uploads uploads;

  FeedWriteController(Feeds feeds, Uploads uploads) {
    this.feeds = feeds;
    this.uploads = uploads;
  }

  @PostMapping("/frames")
  @ResponseStatus(HttpStatus.ACCEPTED)
  Receipt addFrames(@PathVariable String name, HttpServletRequest request) {
    NameRule.require("feed", name);
    return uploads.deliver(request, delivery -> feeds.accept(name, delivery));
  }

  @PutMapping("/areas")
  FeedAreas setAreas(
      @PathVariable String name, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    return FeedAreas.of(feeds.replaceAreas(name, geoJson(request)).current(), response);
  }

  @DeleteMapping
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void deleteFeed(@PathVariable String name) {
    feeds.delete(name);
  }

  /** Read by hand, so that it needs no particular Content-Type, and has a bound. */
  private static JsonNode geoJson(HttpServletRequest request) throws IOException {
    byte[] body = request.getInputStream().readNBytes(LARGEST_GEOJSON + 1);
    if (body.length > LARGEST_GEOJSON) {
      throw new LimitException(
          "The GeoJSON is larger than 32 MB. Simplify the polygons, as ogr2ogr -simplify does.");
    }
    try {
      JsonNode tree = JsonMapper.shared().readTree(body);
      if (!tree.isObject()) {
        throw new InputException(
            "The body must be GeoJSON. Send it as curl -T areas.geojson does.");
      }
      return tree;
    } catch (JacksonException e) {
      throw new InputException("The GeoJSON cannot be read: " + e.getOriginalMessage(), e);
    }
  }
}
