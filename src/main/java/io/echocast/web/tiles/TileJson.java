package io.echocast.web.tiles;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.echocast.feeds.run.Freshness;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.BoundingBox;
import io.echocast.io.write.Palette;
import io.echocast.io.write.Quantity;
import io.echocast.products.tiles.MapTile;
import io.echocast.products.tiles.TileLayer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A TileJSON 3.0.0 document. The fields after {@code center} are not the standard's, which allows
 * more.
 *
 * @param leads the minutes that can be asked for
 * @param classes the colours, each from its lowest value
 */
record TileJson(
    String tilejson,
    String name,
    String description,
    String scheme,
    List<String> tiles,
    int minzoom,
    int maxzoom,
    List<Double> bounds,
    List<Number> center,
    int tileSize,
    @JsonUnwrapped Freshness freshness,
    String run,
    String method,
    @Nullable String model,
    double leadMinutes,
    Instant validTime,
    List<Double> leads,
    String units,
    List<Palette.Band> classes,
    List<String> warnings) {
  private static final double HIGHEST_LATITUDE = 85.0511;
  private static final double EQUATOR_METRES = 40_075_017;

  /** At the highest zoom a cell is this many pixels wide, or up to twice that. */
  private static final int FINEST_CELL_PIXELS = 16;

  static TileJson of(
      String address,
      String run,
      Nowcast nowcast,
      TileLayer layer,
      int pixels,
      Freshness freshness,
      List<String> warnings) {
    BoundingBox box = BoundingBox.of(nowcast.grid());
    double south = Math.max(box.south(), -HIGHEST_LATITUDE);
    double north = Math.min(box.north(), HIGHEST_LATITUDE);
    double latitude = (south + north) / 2;
    // The standard allows no bounds that cross the date line.
    boolean crosses = box.west() < -180 || box.east() > 180;
    double cellsAround =
        EQUATOR_METRES * Math.cos(Math.toRadians(latitude)) / nowcast.grid().resolution();
    int maxZoom = zoom(cellsAround * FINEST_CELL_PIXELS / pixels);
    Duration time = layer.time(nowcast);
    Instant valid = nowcast.referenceTime().plus(time);
    Quantity quantity = layer.request().quantity();
    return new TileJson(
        "3.0.0",
        freshness.feed() + " " + layer.request().product().key(),
        "Echocast: %s at %s, from the radar of %s"
            .formatted(quantity.description(), valid, nowcast.referenceTime()),
        "xyz",
        List.of(address),
        0,
        maxZoom,
        List.of(crosses ? -180 : box.west(), south, crosses ? 180 : box.east(), north),
        List.of(
            Math.IEEEremainder((box.west() + box.east()) / 2, 360),
            latitude,
            Math.min(maxZoom, zoom(360 / (box.east() - box.west())))),
        pixels,
        freshness,
        run,
        nowcast.method(),
        nowcast.model(),
        Nowcast.minutes(time),
        valid,
        layer.times(nowcast).stream().map(Nowcast::minutes).toList(),
        quantity.units(),
        layer.palette().bands(),
        warnings);
  }

  /** The first zoom at which the world is so many tiles wide. */
  private static int zoom(double tiles) {
    return (int) Math.max(0, Math.min(MapTile.MAX_ZOOM, Math.ceil(Math.log(tiles) / Math.log(2))));
  }
}
