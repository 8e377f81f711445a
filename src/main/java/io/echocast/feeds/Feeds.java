package io.echocast.feeds;

import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.io.Delivery;
import io.echocast.io.RadarIndex;
import io.echocast.products.ZrRelation;
import io.echocast.registry.DataDirectory;
import io.echocast.registry.Names;
import io.echocast.registry.Nowcasters;
import io.echocast.registry.Refusals;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;

/** The live feeds, each in a folder of its own. A feed is made by the first write to it. */
@Component
public final class Feeds implements SmartLifecycle {
  /** A frame from the future would pass for current, and push the real ones out of retention. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(15);

  /** No feed's name begins so. */
  private static final String DELETED = ".deleted-";

  private final Path root;
  private final FeedServices services;
  private final ExecutorService workers =
      Executors.newFixedThreadPool(2, new CustomizableThreadFactory("feed-"));
  private final Map<String, Feed> feeds = new ConcurrentSkipListMap<>();
  private final Map<String, String> unreadable = new ConcurrentHashMap<>();
  private volatile boolean running;

  Feeds(
      DataDirectory data,
      FeedSettings settings,
      Nowcasters nowcasters,
      ZrRelation zr,
      MeterRegistry meters) {
    root = data.folder("feeds");
    services = new FeedServices(settings, nowcasters, zr, meters, workers);
    String method = settings.method();
    if (method != null && nowcasters.methods().stream().noneMatch(m -> m.name().equals(method))) {
      throw new IllegalArgumentException("echocast.feeds.method: there is no method " + method);
    }
    DurableFiles.list(root).stream().filter(Files::isDirectory).forEach(this::load);
  }

  private void load(Path folder) {
    String name = folder.getFileName().toString();
    if (name.startsWith(DELETED)) {
      DataDirectory.delete(folder);
      return;
    }
    try {
      feeds.put(name, new Feed(name, folder, services));
    } catch (RuntimeException e) {
      // The other feeds carry on, and this one's files stay as they are.
      LoggerFactory.getLogger(Feeds.class).error("Feed '{}' cannot be read", name, e);
      unreadable.put(
          name,
          "The stored files of feed '%s' cannot be read; the log says why. Repair them and restart, or delete the feed."
              .formatted(name));
    }
  }

  /** In order of name. */
  public List<Feed> list() {
    return List.copyOf(feeds.values());
  }

  /** One feed, or a 404. */
  public Feed get(String name) {
    requireReadable(name);
    Feed feed = feeds.get(name);
    if (feed == null) {
      throw Refusals.notFound("There is no feed '%s'. GET /feeds lists them.".formatted(name));
    }
    return feed;
  }

  /** Stores a delivery, and has the nowcast of its latest frame made. */
  public Receipt accept(String name, Delivery delivery) {
    try {
      return store(name, delivery);
    } finally {
      // Also after a fault, for the frames that were stored before it.
      Feed feed = feeds.get(name);
      if (feed != null) {
        feed.catchUp();
      }
    }
  }

  Receipt store(String name, Delivery delivery) {
    delivery.radar().ifPresent(radar -> check(delivery, radar));
    return open(name).store(delivery);
  }

  /** Takes GeoJSON polygons as a feed's catchments, in place of any that it had. */
  public Feed replaceAreas(String name, JsonNode geoJson) {
    if (geoJson.path("features").size() > services.settings().maxAreas()) {
      throw new LimitException(
          "A feed takes %d areas. Send fewer, or raise echocast.feeds.max-areas."
              .formatted(services.settings().maxAreas()));
    }
    List<Area> areas = Area.listOf(geoJson);
    Feed feed = open(name);
    feed.replaceAreas(geoJson, areas);
    return feed;
  }

  /** Deletes a feed with its frames, catchments and metrics. */
  public synchronized void delete(String name) throws IOException {
    if (unreadable.remove(name) == null) {
      get(name).close();
      feeds.remove(name);
    }
    // Renamed first, so that a crash cannot leave half a feed.
    Path folder = root.resolve(name);
    if (Files.exists(folder)) {
      DataDirectory.delete(Files.move(folder, root.resolve(DELETED + UUID.randomUUID())));
    }
  }

  /** The feed of that name, made if need be. */
  synchronized Feed open(String name) {
    requireReadable(Names.require("feed", name));
    Feed feed = feeds.get(name);
    if (feed != null) {
      return feed;
    }
    // Some file systems would give the two one folder.
    if (feeds.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
      throw Refusals.conflict(
          "A feed's name differs from '%s' only in case. GET /feeds lists them.".formatted(name));
    }
    if (feeds.size() >= services.settings().maxFeeds()) {
      throw Refusals.conflict(
          "There are %d feeds already. Delete one, or raise echocast.feeds.max-feeds."
              .formatted(feeds.size()));
    }
    feed = new Feed(name, root.resolve(name), services);
    feeds.put(name, feed);
    return feed;
  }

  @Override
  public void start() {
    running = true;
    feeds.values().forEach(Feed::resume);
  }

  /** Comes before the web server's graceful stop, which open event streams would hold up. */
  @Override
  public void stop() {
    running = false;
    feeds.values().forEach(Feed::close);
    workers.shutdown();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  @Override
  public boolean isPauseable() {
    return false;
  }

  private void requireReadable(String name) {
    String problem = unreadable.get(name);
    if (problem != null) {
      throw Refusals.conflict(problem);
    }
  }

  private static void check(Delivery delivery, RadarIndex radar) {
    delivery.options().limits().checkNowcastCells(radar.grid().rows(), radar.grid().columns());
    Instant latest = Collections.max(radar.times());
    if (latest.isAfter(Instant.now().plus(CLOCK_SKEW))) {
      throw new InputException(
          ("'%s': The frame of %s lies in the future. If its time is local, set timezone; else check"
                  + " the clocks.")
              .formatted(delivery.radarName(), latest));
    }
  }

  /** A 503 that says when to come back. */
  static ErrorResponseException busy(String detail) {
    ErrorResponseException refusal = new ErrorResponseException(HttpStatus.SERVICE_UNAVAILABLE);
    refusal.setDetail(detail);
    refusal.getHeaders().set(HttpHeaders.RETRY_AFTER, "5");
    return refusal;
  }

  /** The words for the user in a refusal. */
  static String cause(RuntimeException refusal) {
    return String.valueOf(
        refusal instanceof ResponseStatusException status
            ? status.getReason()
            : refusal.getMessage());
  }
}
