package io.echocast.feeds.alerts;

import io.echocast.feeds.run.FeedRun;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.ZrRelation;
import io.echocast.products.CatchmentMask;
import io.echocast.products.CatchmentRain;
import io.echocast.storage.DurableFiles;
import io.echocast.storage.StorageException;
import java.lang.ref.WeakReference;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** One set of a feed's catchments. It remembers their cells, and their rain in the last nowcast. */
public final class FeedCatchments {
  private final JsonNode geoJson;
  private final List<WatchedCatchment> areas;
  private List<CatchmentMask> masks = List.of();
  private WeakReference<Nowcast> measured = new WeakReference<>(null);
  private List<CatchmentRain> rain = List.of();

  record StoredAreas(JsonNode geoJson) {}

  public FeedCatchments(JsonNode geoJson) {
    this.geoJson = geoJson;
    areas = WatchedCatchment.listOf(geoJson);
  }

  public static FeedCatchments none() {
    JsonNodeFactory json = JsonNodeFactory.instance;
    return new FeedCatchments(json.objectNode().set("features", json.arrayNode()));
  }

  public static FeedCatchments read(Path file) {
    return DurableFiles.readJson(file, StoredAreas.class)
        .map(stored -> new FeedCatchments(stored.geoJson()))
        .orElseThrow(
            () ->
                new StorageException(
                    "The catchments are missing. All processes must share one echocast.data-dir;"
                        + " if they do, set the catchments again.",
                    new NoSuchFileException(file.toString())));
  }

  public void write(Path file) {
    DurableFiles.writeJson(file, new StoredAreas(geoJson));
  }

  /**
   * The catchments as a run leaves them. Given its own alerts as {@code standing}, a review comes
   * out the same again, which is how other processes get it.
   */
  public List<AreaFeature> assess(
      String feed, @Nullable FeedRun run, List<Alert> standing, ZrRelation zr) {
    CatchmentAssessment assessment =
        new CatchmentAssessment(feed, run == null ? Instant.EPOCH : run.referenceTime(), standing);
    List<CatchmentRain> rains = run == null ? List.of() : rain(run.nowcast(), zr);
    return IntStream.range(0, areas.size())
        .mapToObj(
            i -> {
              WatchedCatchment area = areas.get(i);
              return new AreaFeature(
                  area.geometry(),
                  run == null
                      ? assessment.withoutNowcast(area.name(), area.rules())
                      : assessment.of(area.rules(), rains.get(i)));
            })
        .toList();
  }

  @SuppressWarnings("ReferenceEquality") // The very same nowcast.
  private synchronized List<CatchmentRain> rain(Nowcast nowcast, ZrRelation zr) {
    if (measured.get() != nowcast) {
      if (masks.isEmpty() || !masks.get(0).grid().equals(nowcast.grid())) {
        masks = areas.stream().map(a -> CatchmentMask.of(a.catchment(), nowcast.grid())).toList();
      }
      rain = masks.stream().map(cells -> CatchmentRain.of(nowcast, cells, zr)).toList();
      measured = new WeakReference<>(nowcast);
    }
    return rain;
  }
}
