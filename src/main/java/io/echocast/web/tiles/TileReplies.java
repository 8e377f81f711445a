package io.echocast.web.tiles;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.io.write.PngWriter;
import io.echocast.products.tiles.MapTile;
import io.echocast.products.tiles.TileLayer;
import io.echocast.products.tiles.TileRenderer;
import io.echocast.serving.Retained;
import io.echocast.serving.WorkQueue;
import io.echocast.web.requests.Admission;
import io.echocast.web.requests.Deadlines;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Sends tiles. The products behind them are cached in up to a twelfth of the heap. */
@Component
public class TileReplies {
  private static final long PNG_BYTES = 32L << 20;
  private static final int ENTRY_BYTES = 500;

  private final Deadlines deadlines;
  private final Retained<Caches> retained;

  /** {@code sent} has finished tiles, since those who watch one feed mostly ask for the same. */
  private record Caches(TileRenderer renderer, Cache<Key, byte[]> sent) {
    static Caches empty() {
      return new Caches(
          new TileRenderer(Runtime.getRuntime().maxMemory() / 12),
          Caffeine.newBuilder()
              .maximumWeight(PNG_BYTES)
              .weigher((Key key, byte[] png) -> png.length + ENTRY_BYTES)
              .softValues()
              .build());
    }

    long bytes() {
      return renderer.cachedBytes()
          + sent.policy().eviction().orElseThrow().weightedSize().orElse(0);
    }
  }

  private record Key(String nowcast, boolean outdated, TileLayer layer, MapTile tile) {}

  /**
   * A nowcast to draw.
   *
   * @param id differs between any two nowcasts
   * @param outdated whether to hatch it all over, because it must not pass for current
   */
  public record Source(String id, Nowcast nowcast, boolean outdated) {}

  TileReplies(Deadlines deadlines, WorkQueue queue) {
    retained = queue.retained(Caches::bytes);
    this.deadlines = deadlines;
  }

  /** {@code caching} is set only once the tile is drawn, so that no refusal is cached. */
  public void send(
      Source source,
      TileLayer layer,
      MapTile tile,
      CacheControl caching,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    Key key = new Key(source.id(), source.outdated(), layer, tile);
    Caches caches = Objects.requireNonNull(retained.orRead(() -> 0, () -> false, Caches::empty));
    byte[] png = caches.sent().getIfPresent(key);
    if (png == null) {
      png = draw(caches.renderer(), source, layer, tile, Admission.of(request));
      caches.sent().put(key, png);
      retained.set(caches);
    }
    response.setContentType(MediaType.IMAGE_PNG_VALUE);
    response.setContentLength(png.length);
    response.setHeader(HttpHeaders.CACHE_CONTROL, caching.getHeaderValue());
    response.getOutputStream().write(png);
  }

  private byte[] draw(
      TileRenderer renderer, Source source, TileLayer layer, MapTile tile, Admission admission)
      throws IOException {
    Field picture =
        renderer.draw(
            source.id(),
            source.nowcast(),
            layer,
            tile,
            source.outdated(),
            bytes -> admission.beginProduct(deadlines.longest(), bytes));
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    PngWriter.write(picture, layer.palette(), png);
    return png.toByteArray();
  }
}
