package io.echocast.web.tiles;

import io.echocast.forecast.Nowcast;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.grid.Field;
import io.echocast.io.write.PngWriter;
import io.echocast.products.tiles.MapTile;
import io.echocast.products.tiles.TileLayer;
import io.echocast.products.tiles.TileRenderer;
import io.echocast.serving.WorkQueue;
import io.echocast.web.requests.Admission;
import io.echocast.web.requests.Deadlines;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;

/** Sends tiles. The products behind them are cached in up to a twelfth of the heap. */
@Component
public class TileReplies {
  private final TileRenderer renderer = new TileRenderer(Runtime.getRuntime().maxMemory() / 12);
  private final Deadlines deadlines;

  /**
   * A nowcast to draw.
   *
   * @param id differs between any two nowcasts
   * @param outdated whether to hatch it all over, because it must not pass for current
   */
  public record Source(String id, Nowcast nowcast, boolean outdated) {}

  TileReplies(Deadlines deadlines) {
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
    Field picture =
        renderer.draw(
            source.id(),
            source.nowcast(),
            layer,
            tile,
            source.outdated(),
            bytes -> admit(bytes, request).clock());
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    PngWriter.write(picture, layer.palette(), png);
    response.setContentType(MediaType.IMAGE_PNG_VALUE);
    response.setContentLength(png.size());
    response.setHeader(HttpHeaders.CACHE_CONTROL, caching.getHeaderValue());
    png.writeTo(response.getOutputStream());
  }

  /** Waits for heap to compute from an existing nowcast, and starts the request's deadline. */
  public Admission admit(long bytes, HttpServletRequest request) {
    Admission admission = Admission.of(request);
    admission.join(WorkQueue.Kind.OTHER);
    admission.begin(deadlines.longest(), new MemoryEstimate(bytes, 0));
    return admission;
  }
}
