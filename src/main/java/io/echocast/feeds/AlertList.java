package io.echocast.feeds;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.feeds.alerts.Alert;
import io.echocast.feeds.alerts.AreaFeature;
import io.echocast.feeds.alerts.AreaState.Status;
import io.echocast.feeds.run.Freshness;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A feed's alerts, with the status of every catchment: an empty list alone does not mean clear.
 *
 * @param status alert if any catchment is; else unknown if any is, or the feed is stale
 */
public record AlertList(
    @JsonUnwrapped Freshness freshness,
    Status status,
    List<Alert> alerts,
    List<Standing> areas,
    List<String> warnings) {

  /** One catchment in brief. */
  public record Standing(
      String name, Status status, @Nullable String reason, @Nullable Instant inflowFrom) {}

  public static AlertList of(FeedView.Current current, List<String> warnings) {
    List<Standing> areas =
        current.areas().stream()
            .map(AreaFeature::properties)
            .map(a -> new Standing(a.name(), a.status(), a.reason(), a.inflowFrom()))
            .toList();
    Status status =
        Status.overall(areas.stream().map(Standing::status).toList(), current.freshness().stale());
    return new AlertList(current.freshness(), status, current.alerts(), areas, warnings);
  }
}
