package io.echocast.web.page;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import io.echocast.feeds.run.FeedRun;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.input.NowcastInput;
import io.echocast.serving.NowcastFile;
import io.echocast.web.tiles.RecentRuns;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/**
 * The scenes that were used last, within a sixth of the heap. The newest is always kept, however
 * large it is; Caffeine would not guarantee that. A scene that another process opened is rebuilt
 * here from its feed or its file.
 */
@Component
class SceneCache {
  /** Separates the feed, the method and the run in an id. None of those can contain it. */
  private static final String SEPARATOR = "~";

  /** In place of the method, in the id of what was observed. Its version follows the run. */
  private static final String OBSERVED = "observed";

  private final long budget = Runtime.getRuntime().maxMemory() / 6;
  private final Map<String, Scene> byLastUse = new LinkedHashMap<>(16, 0.75f, true);

  /** The page asks for many tiles at once, and they share one reading of the file. */
  private final Object reading = new Object();

  private final Feeds feeds;
  private final RecentRuns runs;
  private final SceneFactory factory;
  private final SceneFiles files;

  SceneCache(Feeds feeds, RecentRuns runs, SceneFactory factory, SceneFiles files) {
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
    String id =
        String.join(SEPARATOR, feed.name(), OBSERVED, run.published().id(), later.version());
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

  private @Nullable Scene read(String id) {
    synchronized (reading) {
      Scene scene = find(id);
      NowcastFile file = scene == null ? files.read(id) : null;
      return file == null ? scene : keep(id, factory.ofOneOff(file.input(), file.nowcast()));
    }
  }

  private Scene observed(String id, LaterRadar later) {
    synchronized (reading) {
      Scene scene = find(id);
      if (scene != null) {
        return scene;
      }
      Scene.Current made = new Scene.Current(later.asLeads(), null);
      return keep(id, new Scene(made.nowcast(), () -> made, null, null));
    }
  }

  private synchronized @Nullable Scene find(String id) {
    return byLastUse.get(id);
  }

  private synchronized Scene keep(String id, Scene scene) {
    byLastUse.put(id, scene);
    long held = byLastUse.values().stream().mapToLong(Scene::bytes).sum();
    Iterator<Scene> oldest = byLastUse.values().iterator();
    while (held > budget && byLastUse.size() > 1) {
      held -= oldest.next().bytes();
      oldest.remove();
    }
    return scene;
  }
}
