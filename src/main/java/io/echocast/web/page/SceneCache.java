package io.echocast.web.page;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import io.echocast.feeds.run.FeedRun;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.input.NowcastInput;
import io.echocast.serving.NowcastFile;
import io.echocast.serving.Retained;
import io.echocast.serving.WorkQueue;
import io.echocast.web.tiles.RecentRuns;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/**
 * The scenes that were used last, within a sixth of the heap. The newest is kept however large it
 * is, until other work needs its memory. A scene that another process opened is rebuilt here from
 * its feed or its file.
 */
@Component
class SceneCache {
  /** Separates the feed, the method and the run in an id. None of those can contain it. */
  private static final String SEPARATOR = "~";

  /** In place of the method, in the id of what was observed. Its version follows the run. */
  private static final String OBSERVED = "observed";

  private final long budget = Runtime.getRuntime().maxMemory() / 6;
  private final Map<String, Entry> byLastUse = new LinkedHashMap<>(16, 0.75f, true);

  private final WorkQueue queue;
  private final Feeds feeds;
  private final RecentRuns runs;
  private final SceneFactory factory;
  private final SceneFiles files;

  /** A scene, and the most memory that it can hold. */
  private record Entry(Retained<Scene> scene, long bytes) {}

  SceneCache(
      WorkQueue queue, Feeds feeds, RecentRuns runs, SceneFactory factory, SceneFiles files) {
    this.queue = queue;
    this.feeds = feeds;
    this.runs = runs;
    this.factory = factory;
    this.files = files;
  }

  /** Opens the scene of a one-off nowcast under a new id. */
  SceneSummary open(String id, NowcastInput input, Nowcast nowcast) {
    Scene scene = keep(id, factory.ofOneOff(input, nowcast));
    files.write(id, new NowcastFile(input, nowcast));
    return scene.summary(id);
  }

  /** Opens a feed's run. All who watch it share one scene. */
  SceneSummary openRun(Feed feed, FeedRun run, @Nullable String method) {
    FeedRun.MethodResult result = run.by(method);
    String id = String.join(SEPARATOR, feed.name(), result.nowcast().method(), result.id());
    Scene scene = find(id);
    return (scene == null ? keep(id, factory.ofRun(feed, run, result)) : scene).summary(id);
  }

  /** Opens what was observed after a feed's run. */
  SceneSummary openObserved(Feed feed, FeedRun run) {
    LaterRadar later = new LaterRadar(feed, run.nowcast());
    String id = String.join(SEPARATOR, feed.name(), OBSERVED, run.id(), later.version());
    return observed(id, later).summary(id);
  }

  Scene get(String id) {
    Scene scene = find(id);
    String[] parts = id.split(SEPARATOR, -1);
    if (scene == null && parts.length == 3) {
      Feed feed = feeds.get(parts[0]);
      FeedRun run = runs.find(feed, parts[2], parts[1]);
      scene = keep(id, factory.ofRun(feed, run, run.by(parts[1])));
    } else if (scene == null && parts.length == 4 && parts[1].equals(OBSERVED)) {
      Feed feed = feeds.get(parts[0]);
      scene = observed(id, new LaterRadar(feed, runs.find(feed, parts[2], null).nowcast()));
    } else if (scene == null) {
      scene = read(id);
    }
    if (scene == null) {
      throw new ResponseStatusException(
          HttpStatus.GONE, "The service no longer holds this nowcast. Choose its radar again.");
    }
    return scene;
  }

  /** The page asks for many tiles at once, and they share one reading of the file. */
  private @Nullable Scene read(String id) {
    long bytes = files.bytesToRead(id);
    Scene scene =
        bytes == 0
            ? null
            : place(id)
                .orRead(
                    () -> bytes,
                    () -> false,
                    () -> {
                      NowcastFile file = files.read(id);
                      return file == null ? null : factory.ofOneOff(file.input(), file.nowcast());
                    });
    return scene == null ? null : keep(id, scene);
  }

  /** Its frames are those of later runs, so making it takes no memory beside theirs. */
  private Scene observed(String id, LaterRadar later) {
    Scene scene = find(id);
    return scene == null ? keep(id, new Scene(later.asLeads(), null, null)) : scene;
  }

  private @Nullable Scene find(String id) {
    Entry entry;
    synchronized (this) {
      entry = byLastUse.get(id);
    }
    return entry == null ? null : entry.scene().get();
  }

  private synchronized Retained<Scene> place(String id) {
    return byLastUse
        .computeIfAbsent(id, key -> new Entry(queue.retained(Scene::ownBytes), 0))
        .scene();
  }

  private synchronized Scene keep(String id, Scene scene) {
    Retained<Scene> place = place(id);
    place.set(scene);
    byLastUse.put(id, new Entry(place, scene.bytes()));
    long held = byLastUse.values().stream().mapToLong(Entry::bytes).sum();
    Iterator<Entry> oldest = byLastUse.values().iterator();
    while (held > budget && byLastUse.size() > 1) {
      held -= oldest.next().bytes();
      oldest.remove();
    }
    return scene;
  }
}
