package io.echocast.feeds;

import io.echocast.products.CatchmentRain;
import io.echocast.products.Footprint;
import io.echocast.products.Outlook;
import io.echocast.products.ZrRelation;
import io.echocast.registry.StorageException;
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
final class Catchments {
  private final JsonNode geoJson;
  private final List<Area> areas;
  private List<Footprint> footprints = List.of();
  private WeakReference<Outlook> measured = new WeakReference<>(null);
  private List<CatchmentRain> rain = List.of();

  record StoredAreas(JsonNode geoJson) {}

  Catchments(JsonNode geoJson) {
    this.geoJson = geoJson;
    areas = Area.listOf(geoJson);
  }

  static Catchments none() {
    JsonNodeFactory json = JsonNodeFactory.instance;
    return new Catchments(json.objectNode().set("features", json.arrayNode()));
  }

  static Catchments read(Path file) {
    return DurableFiles.readJson(file, StoredAreas.class)
        .map(stored -> new Catchments(stored.geoJson()))
        .orElseThrow(
            () ->
                new StorageException(
                    "The catchments are missing. All processes must share one echocast.data-dir;"
                        + " if they do, set the catchments again.",
                    new NoSuchFileException(file.toString())));
  }

  void write(Path file) {
    DurableFiles.writeJson(file, new StoredAreas(geoJson));
  }

  /**
   * The catchments as a run leaves them. Given its own alerts as {@code standing}, a review comes
   * out the same again, which is how other processes get it.
   */
  List<AreaFeature> review(String feed, @Nullable Run run, List<Alert> standing, ZrRelation zr) {
    Assessment assessment =
        new Assessment(feed, run == null ? Instant.EPOCH : run.referenceTime(), standing);
    List<CatchmentRain> rains = run == null ? List.of() : rain(run.outlook(), zr);
    return IntStream.range(0, areas.size())
        .mapToObj(
            i -> {
              Area area = areas.get(i);
              return new AreaFeature(
                  area.geometry(),
                  run == null
                      ? assessment.withoutNowcast(area.name(), area.rules())
                      : assessment.of(area.rules(), rains.get(i)));
            })
        .toList();
  }

  @SuppressWarnings("ReferenceEquality") // The very same nowcast.
  private synchronized List<CatchmentRain> rain(Outlook outlook, ZrRelation zr) {
    if (measured.get() != outlook) {
      if (footprints.isEmpty() || !footprints.get(0).grid().equals(outlook.grid())) {
        footprints = areas.stream().map(a -> Footprint.of(a.catchment(), outlook.grid())).toList();
      }
      rain = footprints.stream().map(cells -> CatchmentRain.of(outlook, cells, zr)).toList();
      measured = new WeakReference<>(outlook);
    }
    return rain;
  }
}
