package io.echocast.feeds.alerts;

import org.jspecify.annotations.Nullable;

/** A catchment's status, and the reason if that is unknown. */
public record AreaStatus(String name, AreaState.Status status, @Nullable String reason) {
  static AreaStatus unknown(String name, String reason) {
    return new AreaStatus(name, AreaState.Status.UNKNOWN, reason);
  }
}
