package io.echocast.web;

import io.echocast.storage.GeneratedAdminToken;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import tools.jackson.databind.json.JsonMapper;

/** Asks for the admin token on {@code /admin/**} and on writes to feeds, before a body is read. */
@Component
// Before the admission filter, so that a request without the token never enters the queue.
@Order(Ordered.LOWEST_PRECEDENCE - 1)
public class AdminTokenFilter extends OncePerRequestFilter {
  private static final PathPattern ADMIN = PathPatternParser.defaultInstance.parse("/admin/**");
  private static final PathPattern FEEDS = PathPatternParser.defaultInstance.parse("/feeds/**");
  private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");
  private static final String SCHEME = "Bearer ";

  private final byte[] token;
  private final JsonMapper json;

  AdminTokenFilter(
      @Value("${echocast.admin-token}") String setting, GeneratedAdminToken made, JsonMapper json) {
    this.token =
        (setting.isBlank() ? made.announce() : setting.strip()).getBytes(StandardCharsets.UTF_8);
    this.json = json;
  }

  /** Whether a request for this route needs the token. */
  public static boolean guards(String method, PathContainer path) {
    return ADMIN.matches(path) || (FEEDS.matches(path) && !READS.contains(method));
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    // Parsed as the dispatcher parses it, so that no spelling of a path reaches a route unguarded.
    PathContainer path =
        RequestPath.parse(request.getRequestURI(), request.getContextPath())
            .pathWithinApplication();
    if (!guards(request.getMethod(), path)
        || holdsToken(request.getHeader(HttpHeaders.AUTHORIZATION))) {
      chain.doFilter(request, response);
      return;
    }
    response.setStatus(HttpStatus.UNAUTHORIZED.value());
    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, SCHEME.strip());
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    json.writeValue(
        response.getOutputStream(),
        ProblemDetail.forStatusAndDetail(
            HttpStatus.UNAUTHORIZED,
            "This route needs the header 'Authorization: Bearer TOKEN'. The token is the setting"
                + " echocast.admin-token or, if that is empty, the one logged at start."));
  }

  private boolean holdsToken(@Nullable String header) {
    return header != null
        && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && MessageDigest.isEqual(
            header.substring(SCHEME.length()).strip().getBytes(StandardCharsets.UTF_8), token);
  }
}
