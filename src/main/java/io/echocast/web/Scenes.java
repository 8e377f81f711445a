package io.echocast.web;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/**
 * The scenes that were looked at last, within a sixth of the heap. The newest always stays, however
 * large, which a cache that admits by frequency would not promise.
 */
@Component
class Scenes {
  private final long budget = Runtime.getRuntime().maxMemory() / 6;
  private final Map<String, Scene> byLastUse = new LinkedHashMap<>(16, 0.75f, true);

  /** The scene with that id, which is made if it is not held. */
  SceneSummary open(String id, Supplier<Scene> maker) {
    Scene scene = find(id);
    if (scene == null) {
      scene = maker.get();
      keep(id, scene);
    }
    return scene.summary(id);
  }

  Scene get(String id) {
    Scene scene = find(id);
    if (scene == null) {
      throw new ResponseStatusException(
          HttpStatus.GONE, "The service no longer holds this nowcast. Choose its radar again.");
    }
    return scene;
  }

  private synchronized @Nullable Scene find(String id) {
    return byLastUse.get(id);
  }

  private synchronized void keep(String id, Scene scene) {
    byLastUse.put(id, scene);
    long held = byLastUse.values().stream().mapToLong(Scene::bytes).sum();
    Iterator<Scene> oldest = byLastUse.values().iterator();
    while (held > budget && byLastUse.size() > 1) {
      held -= oldest.next().bytes();
      oldest.remove();
    }
  }
}
