package io.echocast.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The warnings of one request, in order and without repeats. Thread-safe. */
final class ReadWarnings implements Consumer<String> {
  private static final int MOST = 30;

  private final Map<String, String> byTopic = new LinkedHashMap<>();

  @Override
  public void accept(String warning) {
    accept(warning, warning);
  }

  /** Keeps only the last warning on a topic. */
  synchronized void accept(String warning, String topic) {
    if (byTopic.size() < MOST) {
      byTopic.put(topic, warning);
    }
  }

  synchronized List<String> list() {
    return List.copyOf(byTopic.values());
  }
}
