package io.echocast.web.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.security.web.header.HeaderWriter;

/** Lets a browser run only the service's own scripts, and load nothing else but the map's tiles. */
final class ContentSecurityPolicy implements HeaderWriter {
  private static final String COMMON =
      "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; img-src 'self' data:";

  /**
   * Swagger UI and verification reports have inline styles, and Swagger UI shows replies as blobs.
   */
  private static final String OTHERS = COMMON + " blob:; style-src 'self' 'unsafe-inline'";

  private static final Pattern ORIGIN = Pattern.compile("(?i)(https?:)?//([\\w.:{}-]+)(?:[/?].*)?");

  private final String page;

  /** {@code tiles} is the template of the tile server's addresses, or empty. */
  ContentSecurityPolicy(String tiles) {
    Matcher origin = ORIGIN.matcher(tiles.strip());
    // A policy can hold a placeholder such as {s} only as a wildcard for the first labels of a
    // host.
    page =
        origin.matches()
            ? COMMON
                + " "
                + (origin.group(1) == null ? "" : origin.group(1) + "//")
                + origin.group(2).replaceFirst(".*\\}[^.]*", "*")
            : COMMON;
  }

  @Override
  public void writeHeaders(HttpServletRequest request, HttpServletResponse response) {
    String path = request.getServletPath();
    response.setHeader(
        "Content-Security-Policy", path.equals("/") || path.equals("/index.html") ? page : OTHERS);
  }
}
