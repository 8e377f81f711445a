package io.echocast.feeds;

import io.echocast.feeds.alerts.Alert;
import io.echocast.feeds.alerts.AreaFeature;
import io.echocast.feeds.alerts.AreaState;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.Freshness;
import io.echocast.feeds.skill.Skill;
import io.echocast.feeds.store.FeedState;
import io.echocast.feeds.store.PublishedState;
import io.echocast.feeds.store.PublishedState.Event;
import io.echocast.storage.UnavailableException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What this process shows of a feed: the latest run with its catchments, and their events. */
public final class FeedView {
  private final String feed;
  private final FeedSettings settings;
  private final Supplier<@Nullable String> doubt;
  private final EventSubscribers subscribers = new EventSubscribers();
  private volatile Snapshot snapshot =
      new Snapshot(0, FeedState.empty(), null, List.of(), Skill.NONE);
  private volatile boolean announcedStale = true;
  private boolean closed;

  /** One version of the feed, with its files read. Before the first has been, the version is 0. */
  record Snapshot(
      long version, FeedState state, @Nullable FeedRun run, List<AreaFeature> areas, Skill skill) {}

  /** The run and its catchments as they stand now. In a stale feed every catchment is unknown. */
  public record Current(@Nullable FeedRun run, Freshness freshness, List<AreaFeature> areas) {
    static Current of(@Nullable FeedRun run, Freshness freshness, List<AreaFeature> areas) {
      return new Current(
          run,
          freshness,
          freshness.stale()
              ? areas.stream().map(area -> area.unknown(freshness.warning())).toList()
              : areas);
    }

    /** The soonest first. */
    public List<Alert> alerts() {
      return areas.stream()
          .flatMap(area -> area.properties().alerts().stream())
          .sorted(Comparator.comparing(Alert::passedAt))
          .toList();
    }

    /** The names of the catchments whose status is unknown. */
    public List<String> unknown() {
      return areas.stream()
          .map(AreaFeature::properties)
          .filter(area -> area.status() == AreaState.Status.UNKNOWN)
          .map(AreaState::name)
          .toList();
    }
  }

  /** {@code doubt} says why there may be news that this process lacks, if there may. */
  FeedView(String feed, FeedSettings settings, Supplier<@Nullable String> doubt) {
    this.feed = feed;
    this.settings = settings;
    this.doubt = doubt;
  }

  public Current current() {
    return current(snapshot);
  }

  /** A catchment is not called clear by a process that may have missed an alert. */
  Current current(Snapshot version) {
    String why = doubt.get();
    List<AreaFeature> areas =
        why == null
            ? version.areas()
            : version.areas().stream()
                .map(a -> a.properties().status() == AreaState.Status.CLEAR ? a.unknown(why) : a)
                .toList();
    return Current.of(version.run(), freshness(version.run()), areas);
  }

  /** How old a run of this feed is now. */
  public Freshness freshness(@Nullable FeedRun run) {
    return settings.freshness(feed, run);
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** A stream of events, which begins with the feed's status. */
  synchronized EventSubscribers.Subscription listen(@Nullable Long lastHeard) {
    if (closed) {
      throw new UnavailableException(
          "Feed '" + feed + "' is being deleted or shut down. Connect again.");
    }
    if (subscribers.count() >= settings.maxListeners()) {
      throw new UnavailableException(
          "Feed '%s' has its most listeners. Try later, or raise echocast.feeds.max-listeners."
              .formatted(feed));
    }
    PublishedState published = snapshot.state().published();
    return subscribers.add(lastHeard, published.events(), status());
  }

  /** Shows a later version, and tells the listeners what has happened since the one before. */
  synchronized void show(Snapshot next) {
    long heard = snapshot.state().published().lastEvent();
    snapshot = next;
    List<Event> news =
        next.state().published().events().stream().filter(event -> event.id() > heard).toList();
    news.forEach(subscribers::announce);
    if (news.size() < next.state().published().lastEvent() - heard) {
      // This process was out of touch for longer than events are kept.
      subscribers.announce(status());
    }
    if (!freshness(next.run()).stale()) {
      announcedStale = false;
    } else if (news.stream().anyMatch(event -> event.data().path("stale").asBoolean(false))) {
      announcedStale = true;
    }
  }

  /** Tells the listeners, once, that the feed has gone stale. That needs no database. */
  public void checkAge() {
    if (!announcedStale && freshness(snapshot.run()).stale()) {
      synchronized (this) {
        Freshness freshness = freshness(snapshot.run());
        if (!announcedStale && freshness.stale()) {
          announcedStale = true;
          subscribers.announce(new EventSubscribers.Message(null, "stale", freshness));
        }
      }
    }
  }

  /** Ends every stream, and takes no more. */
  synchronized void close() {
    closed = true;
    subscribers.close();
  }

  private EventSubscribers.Message status() {
    return new EventSubscribers.Message(
        snapshot.state().published().lastEvent(), "status", AlertList.of(current()));
  }
}
