package io.echocast.web.requests;

import io.echocast.storage.UnavailableException;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Limits how many uploads and event streams each client has at once. A client is a token or,
 * without one, an address. The admin token has no limit.
 */
@Component
// Before the admission filter, so that a refused request never enters the queue.
@Order(Ordered.LOWEST_PRECEDENCE - 1)
class ClientShareFilter extends OncePerRequestFilter {
  private static final PathPattern STREAMS =
      PathPatternParser.defaultInstance.parse("/feeds/*/events");

  private final Share uploads;
  private final Share streams;
  private final RefusalCounts refusals;
  private final HandlerExceptionResolver problems;

  /** Counts one kind of request in progress, by client. */
  private static final class Share {
    private final Map<String, Integer> held = new HashMap<>();
    private final int limit;
    private final String refusal;

    Share(int limit, String what, String setting) {
      this.limit = limit;
      refusal =
          "This client already has %d %s (%s). Send this again when one has ended."
              .formatted(limit, what, setting);
    }

    synchronized boolean take(String client) {
      if (held.getOrDefault(client, 0) >= limit) {
        return false;
      }
      held.merge(client, 1, Integer::sum);
      return true;
    }

    synchronized void release(String client) {
      held.computeIfPresent(client, (name, count) -> count == 1 ? null : count - 1);
    }
  }

  /** The container completes a stream however it ends, also after an error or a timeout. */
  private record ReleaseAtEnd(Share share, String client) implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      share.release(client);
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }

  ClientShareFilter(
      ClientLimits limits,
      RefusalCounts refusals,
      @Qualifier("handlerExceptionResolver") HandlerExceptionResolver problems) {
    uploads =
        new Share(limits.maxUploads(), "requests in progress", "echocast.clients.max-uploads");
    streams = new Share(limits.maxStreams(), "event streams", "echocast.clients.max-streams");
    this.refusals = refusals;
    this.problems = problems;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    Share share = shareFor(request);
    if (share == null || request.isUserInRole("ADMIN")) {
      chain.doFilter(request, response);
      return;
    }
    String client = client(request);
    if (!share.take(client)) {
      refusals.count(RefusalCounts.Reason.CLIENT_SHARE);
      problems.resolveException(request, response, null, new UnavailableException(share.refusal));
      return;
    }
    try {
      chain.doFilter(request, response);
    } finally {
      if (request.isAsyncStarted()) {
        request.getAsyncContext().addListener(new ReleaseAtEnd(share, client));
      } else {
        share.release(client);
      }
    }
  }

  private @Nullable Share shareFor(HttpServletRequest request) {
    PathContainer path =
        RequestPath.parse(request.getRequestURI(), request.getContextPath())
            .pathWithinApplication();
    if (STREAMS.matches(path) && !hasBody(request)) {
      return streams;
    }
    return hasBody(request) || AdmissionFilter.isOneOff(request) ? uploads : null;
  }

  private static boolean hasBody(HttpServletRequest request) {
    return request.getContentLengthLong() > 0
        || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null;
  }

  private static String client(HttpServletRequest request) {
    Principal caller = request.getUserPrincipal();
    return caller == null ? request.getRemoteAddr() : caller.getName();
  }
}
