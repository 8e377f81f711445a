package io.echocast.feeds;

import io.echocast.feeds.Publication.Event;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** What this process shows of a feed: the latest run with its catchments, and their events. */
public final class Bulletin {
  private final String feed;
  private final FeedSettings settings;
  private final Supplier<@Nullable String> doubt;
  private final Listeners listeners = new Listeners();
  private volatile Shown shown = new Shown(0, FeedState.empty(), null, List.of(), Skill.NONE);
  private volatile boolean announcedStale = true;
  private boolean closed;

  /** One version of the feed, with its files read. Before the first has been, the version is 0. */
  record Shown(
      long version, FeedState state, @Nullable Run run, List<AreaFeature> areas, Skill skill) {}

  /** The run and its catchments as they stand now. In a stale feed every catchment is unknown. */
  public record Issue(@Nullable Run run, Freshness freshness, List<AreaFeature> areas) {
    static Issue of(@Nullable Run run, Freshness freshness, List<AreaFeature> areas) {
      return new Issue(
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
    List<String> unknown() {
      return areas.stream()
          .map(AreaFeature::properties)
          .filter(area -> area.status() == AreaState.Status.UNKNOWN)
          .map(AreaState::name)
          .toList();
    }
  }

  /** {@code doubt} says why there may be news that this process lacks, if there may. */
  Bulletin(String feed, FeedSettings settings, Supplier<@Nullable String> doubt) {
    this.feed = feed;
    this.settings = settings;
    this.doubt = doubt;
  }

  public Issue issue() {
    return issue(shown);
  }

  /** A catchment is not called clear by a process that may have missed an alert. */
  Issue issue(Shown version) {
    String why = doubt.get();
    List<AreaFeature> areas =
        why == null
            ? version.areas()
            : version.areas().stream()
                .map(a -> a.properties().status() == AreaState.Status.CLEAR ? a.unknown(why) : a)
                .toList();
    return Issue.of(version.run(), freshness(version.run()), areas);
  }

  /** How old a run of this feed is now. */
  public Freshness freshness(@Nullable Run run) {
    return settings.freshness(feed, run);
  }

  Shown shown() {
    return shown;
  }

  /** A stream of events, which begins with the feed's status. */
  public SseEmitter listen() {
    return listen(null);
  }

  synchronized SseEmitter listen(@Nullable Long lastHeard) {
    if (closed) {
      throw Feeds.busy("Feed '" + feed + "' is being deleted or shut down. Connect again.");
    }
    if (listeners.count() >= settings.maxListeners()) {
      throw Feeds.busy(
          "Feed '%s' has its most listeners. Try later, or raise echocast.feeds.max-listeners."
              .formatted(feed));
    }
    Publication publication = shown.state().publication();
    return listeners.add(lastHeard, publication.events(), status());
  }

  /** Shows a later version, and tells the listeners what has happened since the one before. */
  synchronized void show(Shown next) {
    long heard = shown.state().publication().lastEvent();
    shown = next;
    List<Event> news =
        next.state().publication().events().stream().filter(event -> event.id() > heard).toList();
    news.forEach(listeners::announce);
    if (news.size() < next.state().publication().lastEvent() - heard) {
      // This process was out of touch for longer than events are kept.
      listeners.announce(status());
    }
    if (!freshness(next.run()).stale()) {
      announcedStale = false;
    } else if (news.stream().anyMatch(event -> event.data().path("stale").asBoolean(false))) {
      announcedStale = true;
    }
  }

  /** Tells the listeners, once, that the feed has gone stale. That needs no database. */
  void checkAge() {
    if (!announcedStale && freshness(shown.run()).stale()) {
      synchronized (this) {
        Freshness freshness = freshness(shown.run());
        if (!announcedStale && freshness.stale()) {
          announcedStale = true;
          listeners.announce(new Listeners.Message(null, "stale", freshness));
        }
      }
    }
  }

  /** Ends every stream, and takes no more. */
  synchronized void close() {
    closed = true;
    listeners.close();
  }

  private Listeners.Message status() {
    return new Listeners.Message(
        shown.state().publication().lastEvent(), "status", AlertList.of(issue()));
  }
}
