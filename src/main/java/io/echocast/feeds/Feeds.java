package io.echocast.feeds;

import io.echocast.feeds.alerts.FeedCatchments;
import io.echocast.feeds.store.FeedFolderCleanup;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.FeedTable;
import io.echocast.feeds.store.FeedTable.RowSummary;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.grid.InputException;
import io.echocast.grid.LimitException;
import io.echocast.grid.ZrRelation;
import io.echocast.io.DataDelivery;
import io.echocast.io.RadarIndex;
import io.echocast.serving.Nowcasters;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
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
 * The registry of live feeds. All processes that share a database and a data folder serve the same
 * feeds. A feed is created by the first write to it.
 */
@Component
public final class Feeds implements SmartLifecycle, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feeds.class);

  /**
   * How far in the future a frame may be. A later one would count as current, and make the real
   * frames expire.
   */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(15);

  /**
   * How long shutdown waits for a nowcast in progress. After that, another process or the next
   * start makes it.
   */
  private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(20);

  private final FeedTable table;
  private final FeedFolderCleanup folders;
  private final FeedServices services;
  private final ExecutorService workers = pool("feed-", 2);
  private final ExecutorService readers = pool("feed-reader-", 4);
  private final FeedPoller poller = new FeedPoller(this::poll);

  /** The feeds by name. After start-up, only the poller's thread changes this map and the next. */
  private final Map<String, Feed> feeds = new ConcurrentSkipListMap<>();

  private final Map<String, RowSummary> unreadable = new ConcurrentHashMap<>();
  private volatile boolean running;

  Feeds(
      DataDirectory data,
      FeedSettings settings,
      FeedTable table,
      Leases leases,
      Nowcasters nowcasters,
      WorkQueue queue,
      ZrRelation zr,
      MeterRegistry meters) {
    this.table = table;
    folders = new FeedFolderCleanup(data.folder("feeds"), table);
    services =
        new FeedServices(
            settings, nowcasters, queue, zr, meters, table, leases, poller, workers, readers);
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
    poll();
    Gauge.builder("echocast.database.up", () -> poller.isConnected() ? 1 : 0)
        .description("1 while this process can read its database")
        .register(meters);
  }

  /** In order of name. */
  public List<Feed> list() {
    if (!poller.tryPoll() && feeds.isEmpty()) {
      throw poller.unreachable();
    }
    List<Feed> all = known();
    all.forEach(Feed::awaitLatestVersion);
    return all;
  }

  /**
   * One feed; throws if there is none. While the database is unreachable, this is the feed's last
   * known state.
   */
  public Feed get(String name) {
    boolean current = poller.tryPoll();
    Feed feed = find(name).orElseThrow(() -> current ? noSuch(name) : poller.unreachable());
    feed.awaitLatestVersion();
    feed.requireLoaded();
    return feed;
  }

  /** Stores uploaded frames and NWP fields, and requests a nowcast from the latest frame. */
  public Receipt accept(String name, DataDelivery delivery) {
    return store(name, delivery, true);
  }

  /** The heap that a delivery to a feed takes, beside that for decoding one field. */
  public long bytesToAccept(String name) {
    Feed feed = feeds.get(name);
    return feed == null ? 0 : feed.bytesToCompose();
  }

  /** Stores a file of a watched folder, once there is heap for it. It requests no nowcast. */
  public void acceptWatched(String name, DataDelivery delivery) {
    try (Ticket ticket = services.queue().join(Kind.FEED)) {
      long bytes = delivery.bytesToDecodeOneField() + bytesToAccept(name);
      ticket.await(new MemoryEstimate(bytes, 0), false, RequestClock.unlimited());
      store(name, delivery, false);
    }
  }

  /** Replaces all of a feed's catchments with these GeoJSON polygons. */
  public Feed replaceAreas(String name, JsonNode geoJson) {
    if (geoJson.path("features").size() > services.settings().maxAreas()) {
      throw new LimitException(
          "A feed takes %d areas. Send fewer, or raise echocast.feeds.max-areas."
              .formatted(services.settings().maxAreas()));
    }
    FeedCatchments catchments = FeedCatchments.of(geoJson);
    catchments.forEachRule(services.settings()::check);
    Feed feed = open(name);
    feed.replaceAreas(catchments);
    return feed;
  }

  /** Deletes a feed with its frames, catchments and metrics. */
  public void delete(String name) {
    poller.requirePoll();
    RowSummary unread = unreadable.get(name);
    String id = unread == null ? find(name).orElseThrow(() -> noSuch(name)).id() : unread.folder();
    if (unread != null && unread.version() == 0) {
      // Give the folder a row first. Otherwise an interrupted deletion would leave a folder that
      // the next start adopts as a feed.
      table.adopt(id, name, FeedState.empty());
    }
    if (!table.delete(id)) {
      throw noSuch(name);
    }
    table.flush();
    DataDirectory.delete(folders.get(id).path());
    poller.tryPoll();
  }

  public Receipt store(String name, DataDelivery delivery, boolean lastOfBatch) {
    delivery.radar().ifPresent(radar -> check(delivery, radar));
    delivery
        .volumes()
        .forEach(
            volume -> checkTime(volume.sources().get(0).context().source().name(), volume.time()));
    return open(name).store(delivery, lastOfBatch);
  }

  /** The feed of that name, which is created if it does not exist. */
  public Feed open(String name) {
    NameRule.require("feed", name);
    poller.requirePoll();
    if (find(name).isEmpty()) {
      table.create(name, services.settings().maxFeeds());
      poller.requirePoll();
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
   * Runs first in a shutdown, because open event streams would delay it. Requests in progress can
   * still read and write, but their nowcasts are left to another process.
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
      if (!workers.awaitTermination(SHUTDOWN_WAIT.toSeconds(), TimeUnit.SECONDS)) {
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

  /**
   * Brings this process up to date with the feeds that any process has created, changed or deleted.
   */
  private void poll() {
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
      known.onVersion(known.latest());
      return;
    }
    try {
      table
          .read(summary.folder())
          .ifPresent(
              version -> {
                Feed feed =
                    known == null ? new Feed(folders.get(summary.folder()), services) : known;
                feed.onVersion(version);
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

  /**
   * A pool that discards tasks after shutdown. Nothing is lost, as the work stays in the feed's
   * backlog.
   */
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
    checkTime(delivery.radarName(), Collections.max(radar.times()));
  }

  private static void checkTime(String file, Instant latest) {
    if (latest.isAfter(Instant.now().plus(CLOCK_SKEW))) {
      throw new InputException(
          ("'%s': The frame of %s lies in the future. If its time is local, set timezone; else check"
                  + " the clocks.")
              .formatted(file, latest));
    }
  }
}
