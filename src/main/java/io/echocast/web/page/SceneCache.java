package io.echocast.web.page;

import io.echocast.feeds.Feed;
import io.echocast.feeds.Feeds;
import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.Freshness;
import io.echocast.io.write.GriddedProduct;
import io.echocast.serving.NowcastFile;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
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

  private final long budget = Runtime.getRuntime().maxMemory() / 6;
  private final Map<String, Scene> byLastUse = new LinkedHashMap<>(16, 0.75f, true);

  /** The page asks for many pictures at once, and they share one reading of the file. */
  private final Object reading = new Object();

  private final Feeds feeds;
  private final SceneFiles files;

  SceneCache(Feeds feeds, SceneFiles files) {
    this.feeds = feeds;
    this.files = files;
  }

  /** Opens the scene of a one-off nowcast under a new id. */
  SceneSummary open(String id, Supplier<Scene> maker) {
    Scene scene = keep(id, maker.get());
    files.write(id, new NowcastFile(scene.upload(), scene.current().nowcast()));
    return scene.summary(id);
  }

  /** Opens a feed's latest nowcast. All who watch it share one scene. */
  SceneSummary openFeed(String name, @Nullable String method) {
    Feed feed = feeds.get(name);
    FeedRun run = feed.run();
    FeedRun.MethodResult result = run.by(method);
    String id = String.join(SEPARATOR, name, result.nowcast().method(), result.id());
    Scene scene = find(id);
    if (scene == null) {
      scene = keep(id, new Scene(() -> current(feed, run, result), null));
    }
    return scene.summary(id);
  }

  Scene get(String id) {
    Scene scene = find(id);
    String[] parts = id.split(SEPARATOR, -1);
    if (scene == null && parts.length == 3) {
      openFeed(parts[0], parts[1]);
      scene = find(id);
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
      if (file == null) {
        return scene;
      }
      Scene.Current made = new Scene.Current(file.nowcast(), null);
      return keep(id, new Scene(() -> made, file.input()));
    }
  }

  private static Scene.Current current(Feed feed, FeedRun run, FeedRun.MethodResult result) {
    Freshness now = feed.view().freshness(run);
    return new Scene.Current(
        feed.withWarnings(result.nowcast(), now),
        new GriddedProduct.FeedAge(
            now.feed(), Objects.requireNonNull(now.ageSeconds()), now.stale()));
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
