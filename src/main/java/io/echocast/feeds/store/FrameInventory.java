package io.echocast.feeds.store;

import io.echocast.grid.input.NwpVariable;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The frames and NWP fields that a feed holds. Retention counts back from the latest frame, not
 * from the clock, so a feed that stops keeps its last hours.
 *
 * @param series for the radar and each NWP layer, the file of each time
 * @param parameters the read parameters that the last frames came with
 */
public record FrameInventory(
    Map<String, NavigableMap<Instant, String>> series, Map<String, String> parameters) {
  static final FrameInventory NONE = new FrameInventory(Map.of(), Map.of());
  public static final String RADAR = "radar";

  /**
   * At most this many fields are kept for each minute of retention, which bounds disk use whatever
   * times the uploads carry.
   */
  private static final int FIELDS_A_MINUTE = 2;

  /** The name of an NWP layer's series. */
  public static String layer(NwpVariable variable, int level) {
    return variable.key() + "-" + level;
  }

  public NavigableMap<Instant, String> of(String name) {
    return series.getOrDefault(name, Collections.emptyNavigableMap());
  }

  public NavigableMap<Instant, String> radar() {
    return of(RADAR);
  }

  /** The earliest time that is kept. */
  public Instant horizon(Duration retention) {
    return radar().isEmpty() ? Instant.MIN : radar().lastKey().minus(retention);
  }

  /** A copy without the expired fields. The caller may change its maps before passing it on. */
  public FrameInventory retained(Duration retention) {
    Map<String, NavigableMap<Instant, String>> kept = new TreeMap<>();
    series.forEach(
        (name, files) -> {
          NavigableMap<Instant, String> recent =
              new TreeMap<>(files.tailMap(horizon(retention), true));
          while (recent.size() > retention.toMinutes() * FIELDS_A_MINUTE) {
            recent.pollFirstEntry();
          }
          kept.put(name, recent);
        });
    return new FrameInventory(kept, parameters);
  }
}
