package io.echocast.feeds;

import io.echocast.feeds.alerts.FeedCatchments;
import io.echocast.feeds.store.FeedFolderCleanup;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.FeedTable;
import io.echocast.feeds.store.FeedTable.RowSummary;
import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.grid.ZrRelation;
import io.echocast.io.DataDelivery;
import io.echocast.io.RadarIndex;
import io.echocast.serving.Nowcasters;
import io.echocast.storage.ConflictException;
import io.echocast.storage.DataDirectory;
import io.echocast.storage.NameRule;
import io.echocast.storage.NotFoundException;
import io.echocast.storage.UnavailableException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The live feeds, which all processes on one database and one folder serve alike. A feed is made by
 * the first write to it.
 */
@Component
public final class Feeds implements SmartLifecycle, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feeds.class);

  /** A frame from the future would pass for current, and push the real ones out of retention. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(15);

  /** How long a process that is ending waits for a nowcast in hand. Then another makes it. */
  private static final Duration LAST_STEP = Duration.ofSeconds(20);

  private final FeedTable table;
  private final FeedFolderCleanup folders;
  private final FeedServices services;
  private final ExecutorService workers = pool("feed-", 2);
  private final ExecutorService readers = pool("feed-reader-", 4);
  private final FeedPoller poller = new FeedPoller(this::look);

  /** By name. Once the service runs, only the lookout's thread changes these two. */
  private final Map<String, Feed> feeds = new ConcurrentSkipListMap<>();

  private final Map<String, RowSummary> unreadable = new ConcurrentHashMap<>();
  private volatile boolean running;

  Feeds(
      DataDirectory data,
      FeedSettings settings,
      FeedTable table,
      Leases leases,
      Nowcasters nowcasters,
      ZrRelation zr,
      MeterRegistry meters) {
    this.table = table;
    folders = new FeedFolderCleanup(data.folder("feeds"), table);
    services =
        new FeedServices(settings, nowcasters, zr, meters, table, leases, poller, workers, readers);
    String method = settings.method();
    if (method != null && nowcasters.methods().stream().noneMatch(m -> m.name().equals(method))) {
      throw new IllegalArgumentException("echocast.feeds.method: there is no method " + method);
    }
    folders
        .adopt()
        .forEach(summary -> unreadable.put(Objects.requireNonNull(summary.name()), summary));
    if (!table.isShared()) {
      folders.sweep(Instant.now());
    }
    look();
    Gauge.builder("echocast.database.up", () -> poller.inTouch() ? 1 : 0)
        .description("1 while this process can read its database")
        .register(meters);
  }

  /** In order of name. */
  public List<Feed> list() {
    if (!poller.tryLook() && feeds.isEmpty()) {
      throw poller.away();
    }
    List<Feed> all = known();
    all.forEach(Feed::awaitNews);
    return all;
  }

  /** One feed, or a 404. While the database is away, it is the feed as it last was. */
  public Feed get(String name) {
    boolean current = poller.tryLook();
    Feed feed = find(name).orElseThrow(() -> current ? noSuch(name) : poller.away());
    feed.awaitNews();
    feed.requireShown();
    return feed;
  }

  /** Stores a delivery, and has the nowcast of its latest frame made. */
  public Receipt accept(String name, DataDelivery delivery) {
    return store(name, delivery, true);
  }

  /** Takes GeoJSON polygons as a feed's catchments, in place of any that it had. */
  public Feed replaceAreas(String name, JsonNode geoJson) {
    if (geoJson.path("features").size() > services.settings().maxAreas()) {
      throw new LimitException(
          "A feed takes %d areas. Send fewer, or raise echocast.feeds.max-areas."
              .formatted(services.settings().maxAreas()));
    }
    FeedCatchments catchments = new FeedCatchments(geoJson);
    Feed feed = open(name);
    feed.replaceAreas(catchments);
    return feed;
  }

  /** Deletes a feed with its frames, catchments and metrics. */
  public void delete(String name) {
    poller.requireLook();
    RowSummary unread = unreadable.get(name);
    String id = unread == null ? find(name).orElseThrow(() -> noSuch(name)).id() : unread.folder();
    if (unread != null && unread.version() == 0) {
      // A folder without a row would come back if its deletion were cut short.
      table.adopt(id, name, FeedState.empty());
    }
    if (!table.delete(id)) {
      throw noSuch(name);
    }
    table.flush();
    DataDirectory.delete(folders.get(id).path());
    poller.tryLook();
  }

  public Receipt store(String name, DataDelivery delivery, boolean lastOfBatch) {
    delivery.radar().ifPresent(radar -> check(delivery, radar));
    return open(name).store(delivery, lastOfBatch);
  }

  /** The feed of that name, made if need be. */
  public Feed open(String name) {
    NameRule.require("feed", name);
    poller.requireLook();
    if (find(name).isEmpty()) {
      table.create(name, services.settings().maxFeeds());
      poller.requireLook();
    }
    return find(name)
        .orElseThrow(
            () ->
                new UnavailableException(
                    "Feed '" + name + "' has just been deleted. Send this again."));
  }

  /** The feeds as this process last saw them. */
  public List<Feed> known() {
    return List.copyOf(feeds.values());
  }

  /** Deletes the files that processes left behind when they were killed. */
  public void sweep() {
    folders.sweep(Instant.now().minus(FeedFolderCleanup.ABANDONED));
  }

  @Override
  public void start() {
    running = true;
    feeds.values().forEach(Feed::resume);
    poller.start();
  }

  /**
   * Comes first in a shutdown, which open event streams would hold up. The requests in hand can
   * still read and write, and leave their nowcasts to another process.
   */
  @Override
  @EventListener(ContextClosedEvent.class)
  @Order(Ordered.HIGHEST_PRECEDENCE)
  public void stop() {
    running = false;
    workers.shutdown();
    feeds.values().forEach(feed -> feed.view().close());
  }

  @Override
  public void close() {
    stop();
    try {
      if (!workers.awaitTermination(LAST_STEP.toSeconds(), TimeUnit.SECONDS)) {
        LOG.info("A feed's nowcast is left to another process, or to the next start");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    poller.close();
    readers.shutdown();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  @Override
  public boolean isPauseable() {
    return false;
  }

  /** Follows the table: feeds that have been made, changed or deleted, here or elsewhere. */
  private void look() {
    List<RowSummary> summaries = table.summaries();
    Set<String> live =
        summaries.stream()
            .filter(h -> h.name() != null)
            .map(RowSummary::folder)
            .collect(Collectors.toSet());
    feeds.forEach(
        (name, feed) -> {
          if (!live.contains(feed.id())) {
            feeds.remove(name);
            feed.close();
          }
        });
    for (RowSummary summary : summaries) {
      unreadable
          .values()
          .removeIf(was -> was.folder().equals(summary.folder()) && !was.equals(summary));
      String name = summary.name();
      if (name != null && !unreadable.containsKey(name)) {
        follow(name, summary);
      }
    }
  }

  private void follow(String name, RowSummary summary) {
    Feed known = feeds.get(name);
    if (known != null && known.latest().number() >= summary.version()) {
      known.see(known.latest());
      return;
    }
    try {
      table
          .read(summary.folder())
          .ifPresent(
              version -> {
                Feed feed =
                    known == null ? new Feed(folders.get(summary.folder()), services) : known;
                feed.see(version);
                feeds.put(name, feed);
                if (workers.isShutdown()) {
                  feed.view().close();
                }
              });
    } catch (IllegalStateException | JacksonException e) {
      LOG.error("Feed '{}' cannot be read", name, e);
      unreadable.put(name, summary);
      Optional.ofNullable(feeds.remove(name)).ifPresent(Feed::close);
    }
  }

  private Optional<Feed> find(String name) {
    if (unreadable.containsKey(name)) {
      throw new ConflictException(
          ("What is stored of feed '%s' cannot be read; the log says why. Repair it and restart, or"
                  + " delete the feed.")
              .formatted(name));
    }
    return Optional.ofNullable(feeds.get(name));
  }

  private static RuntimeException noSuch(String name) {
    return new NotFoundException("There is no feed '%s'. GET /feeds lists them.".formatted(name));
  }

  /** Once it is shut down it drops what it is given: the work stays in the feed's backlog. */
  private static ExecutorService pool(String name, int size) {
    CustomizableThreadFactory threads = new CustomizableThreadFactory(name);
    threads.setDaemon(true);
    return new ThreadPoolExecutor(
        size,
        size,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        threads,
        new ThreadPoolExecutor.DiscardPolicy());
  }

  private static void check(DataDelivery delivery, RadarIndex radar) {
    delivery.options().limits().checkNowcastCells(radar.grid().rows(), radar.grid().columns());
    Instant latest = Collections.max(radar.times());
    if (latest.isAfter(Instant.now().plus(CLOCK_SKEW))) {
      throw new InputException(
          ("'%s': The frame of %s lies in the future. If its time is local, set timezone; else check"
                  + " the clocks.")
              .formatted(delivery.radarName(), latest));
    }
  }
}
