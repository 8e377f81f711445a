package io.echocast.feeds;

import io.echocast.io.Delivery;
import io.echocast.io.ReadOptions;
import io.echocast.io.Source;
import io.echocast.registry.Names;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Once a second, looks at each feed's age and into the watched folders. Of the processes that watch
 * a feed's folders, the one with the lease reads them.
 */
@Component
final class FeedWatch implements SmartLifecycle {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Feeds feeds;
  private final Leases leases;
  private final Map<String, List<WatchedFolder>> folders = new LinkedHashMap<>();
  private final ScheduledExecutorService clock;
  private volatile boolean running;

  FeedWatch(Feeds feeds, Leases leases, FeedSettings settings, ReadOptions defaults) {
    this.feeds = feeds;
    this.leases = leases;
    settings.watch().forEach((name, watch) -> folders.put(name, folders(name, watch, defaults)));
    // A thread each, so that a folder on a hung share holds up nothing else.
    clock = Rounds.pool("feed-watch-", folders.size() + 2);
  }

  @Override
  public void start() {
    running = true;
    Rounds.every(clock, SECOND, () -> feeds.known().forEach(feed -> feed.bulletin().checkAge()));
    Rounds.every(clock, Duration.ofHours(1), feeds::sweep);
    folders.keySet().forEach(name -> Rounds.every(clock, SECOND, () -> poll(name, Instant.now())));
  }

  @Override
  public void stop() {
    running = false;
    clock.shutdown();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  @Override
  public boolean isPauseable() {
    return false;
  }

  /** All the files that are ready make one nowcast together. */
  void poll(String name, Instant now) {
    if (leases.take("watch/" + name)) {
      List<WatchedFolder> watched = folders.getOrDefault(name, List.of());
      watched.forEach(folder -> folder.poll(now));
      feeds.open(name).endBatch(watched.stream().flatMap(f -> f.problems().stream()).toList());
    }
  }

  private List<WatchedFolder> folders(String name, FeedSettings.Watch watch, ReadOptions defaults) {
    String setting = "echocast.feeds.watch." + Names.require("feed", name);
    if (watch.radar() == null && watch.nwp() == null) {
      throw new IllegalArgumentException(setting + " needs a folder as .radar or .nwp");
    }
    if (watch.radar() != null && watch.radar().equals(watch.nwp())) {
      throw new IllegalArgumentException(setting + " needs different folders as .radar and .nwp");
    }
    ReadOptions options = options(setting, watch, defaults);
    feeds.open(name);
    List<WatchedFolder> watched = new ArrayList<>();
    // NWP first, so that a frame finds the fields that came with it.
    if (watch.nwp() != null) {
      watched.add(
          folder(name, watch, watch.nwp(), files -> Delivery.of(List.of(), files, options)));
    }
    if (watch.radar() != null) {
      watched.add(
          folder(name, watch, watch.radar(), files -> Delivery.of(files, List.of(), options)));
    }
    return watched;
  }

  private WatchedFolder folder(
      String name, FeedSettings.Watch watch, Path path, Function<List<Source>, Delivery> open) {
    return new WatchedFolder(
        path,
        watch.glob(),
        watch.settle(),
        file -> {
          try (Delivery delivery = open.apply(List.of(Source.of(file)))) {
            feeds.store(name, delivery, false);
          }
        });
  }

  /** Settings may spell {@code stepSeconds} as {@code step-seconds} or {@code STEPSECONDS}. */
  private static ReadOptions options(
      String setting, FeedSettings.Watch watch, ReadOptions defaults) {
    ReadOptions options = defaults;
    for (Map.Entry<String, String> given : watch.parameters().entrySet()) {
      String parameter =
          ReadOptions.PARAMETERS.stream()
              .filter(given.getKey().replace("-", "")::equalsIgnoreCase)
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "%s.parameters.%s is none of %s"
                              .formatted(setting, given.getKey(), ReadOptions.PARAMETERS)));
      options = options.with(parameter, given.getValue());
    }
    return options;
  }
}
