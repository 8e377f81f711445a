package io.echocast.feeds.store;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.feeds.alerts.Alert;
import io.echocast.feeds.alerts.AreaFeature;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.Freshness;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.input.RadarSequence;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What a feed has published. A run, its alerts and their events are stored in one change, so that
 * all processes report the same.
 *
 * @param failure why the last frame made no nowcast
 * @param areas the file with the catchments' GeoJSON
 * @param events the recent events, oldest first
 * @param lastEvent the id of the latest event
 */
public record PublishedState(
    @Nullable StoredRun run,
    @Nullable String failure,
    @Nullable String areas,
    List<Alert> alerts,
    List<Event> events,
    long lastEvent) {
  private static final int EVENTS_KEPT = 100;

  /**
   * Recent events are all kept, because one run can raise over 100 alerts and every process must
   * see them.
   */
  private static final Duration ALL_EVENTS_KEPT = Duration.ofMinutes(2);

  /** {@code lost} says that a process found the file missing or damaged. */
  public record StoredRun(
      String file, String id, Instant referenceTime, Duration step, boolean lost) {
    public StoredRun asLost() {
      return new StoredRun(file, id, referenceTime, step, true);
    }
  }

  /** A server-sent event of the feed, as it is stored. */
  public record Event(long id, Instant time, String name, JsonNode data) {}

  /** The data of a {@code run} event. {@code unknown} lists the catchments with that status. */
  record RunEvent(
      @JsonUnwrapped Freshness freshness,
      String run,
      String method,
      @Nullable String model,
      int alerts,
      List<String> unknown) {}

  /** The data of an {@code alert} or {@code alert-ended} event. */
  record AlertEvent(@JsonUnwrapped Freshness freshness, Alert alert) {}

  /** Ids start from the clock, so a feed that is deleted and made again does not repeat them. */
  static PublishedState first(Instant now) {
    return new PublishedState(null, null, null, List.of(), List.of(), now.toEpochMilli());
  }

  public PublishedState withRun(StoredRun stored) {
    return new PublishedState(stored, failure, areas, alerts, events, lastEvent);
  }

  public PublishedState withFailure(@Nullable String why) {
    return new PublishedState(run, why, areas, alerts, events, lastEvent);
  }

  public PublishedState withAreas(@Nullable String file) {
    return new PublishedState(run, failure, file, alerts, events, lastEvent);
  }

  PublishedState withAlerts(List<Alert> standing) {
    return new PublishedState(run, failure, areas, standing, events, lastEvent);
  }

  /** With the event of a new or revised run. */
  public PublishedState withRunEvent(
      FeedRun.MethodResult result, Freshness freshness, List<AreaFeature> areas) {
    RunEvent event =
        new RunEvent(
            freshness,
            result.id(),
            result.nowcast().method(),
            result.nowcast().model(),
            areas.stream().mapToInt(area -> area.properties().alerts().size()).sum(),
            AreaFeature.unknownNames(areas));
    return withEvents("run", List.of(event));
  }

  /**
   * With the alerts of newly assessed catchments, and an event for each alert that began or ended.
   */
  public PublishedState withAssessment(List<AreaFeature> features, Freshness freshness) {
    List<Alert> now = features.stream().flatMap(f -> f.properties().alerts().stream()).toList();
    return withAlerts(now)
        .withEvents("alert", without(now, alerts, freshness))
        .withEvents("alert-ended", without(alerts, now, freshness));
  }

  /** A late frame before this can change neither the nowcast nor its past hour. */
  Instant oldestInUse(Instant latest) {
    if (run == null || !run.referenceTime().equals(latest)) {
      return Instant.MIN;
    }
    Duration step = run.step();
    Duration span = Collections.max(List.of(Nowcast.PAST, step.multipliedBy(RadarSequence.INPUTS)));
    return latest.minus(span).minus(step.multipliedBy(2));
  }

  private PublishedState withEvents(String name, List<? extends Record> news) {
    Instant now = Instant.now();
    List<Event> all = new ArrayList<>(events);
    long id = lastEvent;
    for (Record data : news) {
      all.add(new Event(++id, now, name, JsonMapper.shared().valueToTree(data)));
    }
    long last = id;
    all.removeIf(e -> e.id() <= last - EVENTS_KEPT && e.time().plus(ALL_EVENTS_KEPT).isBefore(now));
    return new PublishedState(run, failure, areas, alerts, all, last);
  }

  private static List<AlertEvent> without(List<Alert> some, List<Alert> others, Freshness age) {
    Set<String> ids = others.stream().map(Alert::id).collect(Collectors.toSet());
    return some.stream()
        .filter(a -> !ids.contains(a.id()))
        .map(a -> new AlertEvent(age, a))
        .toList();
  }
}
