package io.echocast.web.nowcast;

import io.echocast.web.requests.ReplyBufferCustomizer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.tomcat.util.http.parser.AcceptEncoding;
import org.springframework.http.HttpHeaders;

/**
 * Compresses a reply if its request's {@code Accept-Encoding} allows gzip. Tomcat's own compression
 * has a fixed level, and this uses the fastest.
 */
public final class ContentEncoding {
  /** Writes a reply's body, and leaves the stream open. */
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, ReplyBufferCustomizer.BUFFER);
      def.setLevel(Deflater.BEST_SPEED);
    }

    /** Writes no trailer, so that a reply which failed halfway cannot pass for a whole one. */
    @Override
    public void close() {
      def.end();
    }
  }

  private ContentEncoding() {}

  /** Sends a body. Set the other headers first. */
  public static void send(HttpServletRequest request, HttpServletResponse response, Body body)
      throws IOException {
    response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT_ENCODING);
    if (!allowsGzip(request)) {
      body.writeTo(response.getOutputStream());
      return;
    }
    response.setHeader(HttpHeaders.CONTENT_ENCODING, "gzip");
    try (FastGzip gzip = new FastGzip(response.getOutputStream())) {
      OutputStream buffered = new BufferedOutputStream(gzip, ReplyBufferCustomizer.BUFFER);
      body.writeTo(buffered);
      buffered.flush();
      gzip.finish();
    } catch (RuntimeException | Error e) {
      // If nothing has been sent yet, a problem document takes the body's place.
      response.setHeader(HttpHeaders.CONTENT_ENCODING, null);
      throw e;
    }
  }

  private static boolean allowsGzip(HttpServletRequest request) {
    String header =
        String.join(",", Collections.list(request.getHeaders(HttpHeaders.ACCEPT_ENCODING)));
    try {
      List<AcceptEncoding> allowed = AcceptEncoding.parse(new StringReader(header));
      // The parser leaves out an encoding with q=0, which a wildcard must not bring back.
      boolean named = header.toLowerCase(Locale.ROOT).contains("gzip");
      return allowed.stream()
          .anyMatch(one -> one.getEncoding().equalsIgnoreCase(named ? "gzip" : "*"));
    } catch (IOException | IllegalArgumentException malformed) {
      return false;
    }
  }
}
