package io.echocast.feeds;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.products.Outlook;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import tools.jackson.databind.JsonNode;

/**
 * What a feed has published, its latest run with its catchments, and the events that tell of it.
 */
public final class Bulletin {
  private final String feed;
  private final Catchments catchments;
  private final FeedSettings settings;
  private final Listeners listeners = new Listeners();
  private volatile Published published;
  private volatile boolean announcedStale = true;

  private record Published(@Nullable Run run, List<AreaFeature> areas) {}

  /** The run and its catchments as they stand now. In a stale feed every catchment is unknown. */
  public record Issue(@Nullable Run run, Freshness freshness, List<AreaFeature> areas) {
    /** The soonest first. */
    public List<Alert> alerts() {
      return areas.stream()
          .flatMap(area -> area.properties().alerts().stream())
          .sorted(Comparator.comparing(Alert::passedAt))
          .toList();
    }
  }

  /** The data of a {@code run} event. {@code unknown} names the catchments that are. */
  record RunEvent(
      @JsonUnwrapped Freshness freshness,
      String run,
      String method,
      @Nullable String model,
      int alerts,
      List<String> unknown) {}

  /** The data of an {@code alert} or {@code alert-ended} event. */
  record AlertEvent(@JsonUnwrapped Freshness freshness, Alert alert) {}

  Bulletin(String feed, Catchments catchments, FeedSettings settings) {
    this.feed = feed;
    this.catchments = catchments;
    this.settings = settings;
    published = new Published(null, catchments.review(null).areas());
  }

  public Issue issue() {
    Published now = published;
    Freshness freshness = freshness(now.run());
    if (!freshness.stale()) {
      return new Issue(now.run(), freshness, now.areas());
    }
    return new Issue(
        now.run(),
        freshness,
        now.areas().stream()
            .map(a -> new AreaFeature(a.geometry(), a.properties().unknown(freshness.warning())))
            .toList());
  }

  /** How old a run of this feed is now. */
  public Freshness freshness(@Nullable Run run) {
    return run == null
        ? new Freshness(feed, null, null, true)
        : Freshness.of(
            feed, run.referenceTime(), settings.staleAge(run.outlook().step()), Instant.now());
  }

  @Nullable Run run() {
    return published.run();
  }

  /** A stream of events. Its first one holds all that a client may have missed. */
  public synchronized SseEmitter listen() {
    if (listeners.count() >= settings.maxListeners()) {
      throw Feeds.busy(
          "Feed '%s' has its most listeners. Try later, or raise echocast.feeds.max-listeners."
              .formatted(feed));
    }
    return listeners.add(AlertList.of(issue()));
  }

  synchronized void publish(Run run) {
    Run before = published.run();
    if (before != null
        && (run.referenceTime().isBefore(before.referenceTime())
            || run.published().id().equals(before.published().id()))) {
      return;
    }
    Catchments.Review review = catchments.review(run.outlook());
    published = new Published(run, review.areas());
    Issue issue = issue();
    announcedStale = issue.freshness().stale();
    listeners.announce(
        "run",
        new RunEvent(
            issue.freshness(),
            run.published().id(),
            run.published().nowcast().method(),
            run.published().nowcast().model(),
            issue.alerts().size(),
            issue.areas().stream()
                .map(AreaFeature::properties)
                .filter(area -> area.status() == AreaState.Status.UNKNOWN)
                .map(AreaState::name)
                .toList()));
    announce(review, issue.freshness());
  }

  synchronized void replaceAreas(JsonNode geoJson, List<Area> areas) {
    Run run = published.run();
    Outlook outlook = run == null ? null : run.outlook();
    catchments.replace(geoJson, areas, outlook);
    Catchments.Review review = catchments.review(outlook);
    published = new Published(run, review.areas());
    announce(review, freshness(run));
  }

  /** Tells the listeners, once, that the feed has gone stale. */
  void checkAge() {
    if (!announcedStale && freshness(run()).stale()) {
      synchronized (this) {
        Freshness freshness = freshness(run());
        if (!announcedStale && freshness.stale()) {
          announcedStale = true;
          listeners.announce("stale", freshness);
        }
      }
    }
  }

  void close() {
    listeners.close();
  }

  private void announce(Catchments.Review review, Freshness freshness) {
    review.raised().forEach(a -> listeners.announce("alert", new AlertEvent(freshness, a)));
    review.ended().forEach(a -> listeners.announce("alert-ended", new AlertEvent(freshness, a)));
  }
}
