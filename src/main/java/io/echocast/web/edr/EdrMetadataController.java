package io.echocast.web.edr;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.store.PublishedState.StoredRun;
import io.echocast.grid.BoundingBox;
import io.echocast.storage.NotFoundException;
import io.echocast.web.feeds.FeedReadController;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** The EDR routes that say what there is. A feed is a collection, and a run is an instance. */
@RestController
@RequestMapping("/edr")
class EdrMetadataController {
  /** The class "queries" is left out. It would have a cube require heights, among other things. */
  private static final List<String> CONFORMANCE =
      Stream.of(
              "common-1/1.0/conf/core",
              "common-2/1.0/conf/collections",
              "edr-1/1.1/conf/core",
              "edr-1/1.1/conf/collections",
              "edr-1/1.1/conf/covjson")
          .map(name -> "http://www.opengis.net/spec/ogcapi-" + name)
          .toList();

  record LandingPage(String title, String description, List<Link> links) {}

  record Conformance(List<String> conformsTo) {}

  record CollectionList(List<Link> links, List<EdrCollection> collections) {}

  record InstanceList(List<Link> links, List<EdrCollection> instances) {}

  private final Feeds feeds;

  EdrMetadataController(Feeds feeds) {
    this.feeds = feeds;
  }

  /** Runs before each route. */
  @ModelAttribute
  void check(HttpServletRequest request, HttpServletResponse response) {
    QueryString query = new QueryString(request, List.of("f"));
    query.requireOneOf("f", List.of("json", MediaType.APPLICATION_JSON_VALUE));
    response.setHeader(HttpHeaders.CACHE_CONTROL, "no-cache");
  }

  /** Some clients add a slash to the address that they are given. */
  @GetMapping({"", "/"})
  LandingPage landingPage() {
    return new LandingPage(
        "Echocast",
        "Radar nowcasts of the live feeds",
        List.of(
            Link.json(address("/edr"), "self", "This document"),
            Link.json(address("/v3/api-docs"), "service-desc", "The API, in OpenAPI 3.1"),
            new Link(
                address("/swagger-ui/index.html"),
                "service-doc",
                MediaType.TEXT_HTML_VALUE,
                "The API, to read and try",
                null),
            Link.json(address("/edr/conformance"), "conformance", "The conformance classes"),
            Link.json(address("/edr/collections"), "data", "The feeds")));
  }

  @GetMapping("/conformance")
  Conformance conformance() {
    return new Conformance(CONFORMANCE);
  }

  /** A feed without a nowcast has no extent, and is left out. */
  @GetMapping("/collections")
  CollectionList collections() {
    List<EdrCollection> collections = new ArrayList<>();
    for (Feed feed : feeds.list()) {
      FeedRun run = feed.view().current().run();
      if (run != null) {
        collections.add(EdrCollection.ofFeed(address(feed), feed.name(), run.summary()));
      }
    }
    return new CollectionList(
        List.of(Link.json(address("/edr/collections"), "self", "The feeds")), collections);
  }

  @GetMapping("/collections/{name}")
  EdrCollection collection(@PathVariable String name, HttpServletResponse response) {
    Feed feed = feeds.get(name);
    FeedRun run = feed.shownRun();
    FeedReadController.ageHeaders(feed.view().freshness(run), response);
    return EdrCollection.ofFeed(address(feed), name, run.summary());
  }

  @GetMapping("/collections/{name}/instances")
  InstanceList instances(@PathVariable String name) {
    Feed feed = feeds.get(name);
    BoundingBox box = BoundingBox.of(feed.shownRun().summary().grid());
    return new InstanceList(
        List.of(Link.json(address(feed) + "/instances", "self", "The runs that are kept")),
        feed.runs().stream()
            .map(run -> EdrCollection.ofRun(address(feed), name, box, run))
            .toList());
  }

  @GetMapping("/collections/{name}/instances/{id}")
  EdrCollection instance(@PathVariable String name, @PathVariable String id) {
    Feed feed = feeds.get(name);
    BoundingBox box = BoundingBox.of(feed.shownRun().summary().grid());
    return EdrCollection.ofRun(address(feed), name, box, run(feed, id));
  }

  /** The run that an instance's id names. */
  static StoredRun run(Feed feed, String id) {
    return feed.runs().stream()
        .filter(run -> run.referenceTime().toString().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new NotFoundException(
                    "Feed '%s' has no run '%.40s'. GET /edr/collections/%1$s/instances lists those that it keeps."
                        .formatted(feed.name(), id)));
  }

  private static String address(Feed feed) {
    return address("/edr/collections/" + feed.name());
  }

  private static String address(String path) {
    return ServletUriComponentsBuilder.fromCurrentContextPath().path(path).toUriString();
  }
}
