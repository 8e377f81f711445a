package io.echocast.feeds;

import io.echocast.products.CatchmentRain;
import io.echocast.products.Footprint;
import io.echocast.products.Outlook;
import io.echocast.products.ZrRelation;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A feed's catchments and their alerts, both kept on the disk. Its owner locks around it. */
final class Catchments {
  private final String feed;
  private final Path areasFile;
  private final Path alertsFile;
  private final ZrRelation zr;
  private List<Area> areas;
  private List<Alert> alerts;
  private Map<String, Footprint> footprints = new HashMap<>();

  record StoredAreas(JsonNode geoJson) {}

  record StoredAlerts(List<Alert> alerts) {}

  /** The catchments as one nowcast leaves them, and the alerts that it raised and ended. */
  record Review(List<AreaFeature> areas, List<Alert> raised, List<Alert> ended) {}

  Catchments(String feed, Path folder, ZrRelation zr) {
    this.feed = feed;
    this.zr = zr;
    areasFile = folder.resolve("areas.json");
    alertsFile = folder.resolve("alerts.json");
    areas =
        DurableFiles.readJson(areasFile, StoredAreas.class)
            .map(stored -> Area.listOf(stored.geoJson()))
            .orElse(List.of());
    alerts =
        DurableFiles.readJson(alertsFile, StoredAlerts.class)
            .map(StoredAlerts::alerts)
            .orElse(List.of());
  }

  /** Takes the areas that were read from {@code geoJson} in place of all others. */
  void replace(JsonNode geoJson, List<Area> read, @Nullable Outlook outlook) {
    // An area that cannot be laid on the grid is refused before anything is stored.
    Map<String, Footprint> laid = new HashMap<>();
    if (outlook != null) {
      read.forEach(area -> laid.put(area.name(), Footprint.of(area.catchment(), outlook.grid())));
    }
    DurableFiles.writeJson(areasFile, new StoredAreas(geoJson));
    areas = read;
    footprints = laid;
  }

  Review review(@Nullable Outlook outlook) {
    Assessment assessment =
        new Assessment(feed, outlook == null ? Instant.EPOCH : outlook.referenceTime(), alerts);
    List<AreaFeature> features = new ArrayList<>();
    for (Area area : areas) {
      AreaState state =
          outlook == null
              ? assessment.withoutNowcast(area.name(), area.rules())
              : assessment.of(area.rules(), rain(area, outlook));
      features.add(new AreaFeature(area.geometry(), state));
    }
    List<Alert> before = alerts;
    List<Alert> now = features.stream().flatMap(f -> f.properties().alerts().stream()).toList();
    if (!now.equals(before)) {
      DurableFiles.writeJson(alertsFile, new StoredAlerts(now));
      alerts = now;
    }
    return new Review(features, without(now, before), without(before, now));
  }

  private CatchmentRain rain(Area area, Outlook outlook) {
    Footprint footprint = footprints.get(area.name());
    if (footprint == null || !footprint.grid().equals(outlook.grid())) {
      footprint = Footprint.of(area.catchment(), outlook.grid());
      footprints.put(area.name(), footprint);
    }
    return CatchmentRain.of(outlook, footprint, zr);
  }

  private static List<Alert> without(List<Alert> alerts, List<Alert> others) {
    Set<String> ids = others.stream().map(Alert::id).collect(Collectors.toSet());
    return alerts.stream().filter(alert -> !ids.contains(alert.id())).toList();
  }
}
