package io.echocast.web.requests;

import io.echocast.io.format.ScratchFiles;
import io.echocast.serving.BusyException;
import io.echocast.serving.QueueSettings;
import io.echocast.serving.StageMetrics;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkScope;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Gives each request its {@link Admission} until its reply is written. A one-off request gets its
 * place in the queue here, or its 503, before any of its body is read.
 */
@Component
class AdmissionFilter extends OncePerRequestFilter {
  private static final List<PathPattern> ONE_OFFS =
      Stream.of("/nowcast/**", "/mosaic", "/inspect", "/page/sample", "/page/uploads/**")
          .map(PathPatternParser.defaultInstance::parse)
          .toList();

  private final WorkQueue queue;
  private final QueueSettings settings;
  private final ClientLimits clients;
  private final StageMetrics stageMetrics;
  private final RefusalCounts refusals;
  private final HandlerExceptionResolver problems;

  AdmissionFilter(
      WorkQueue queue,
      QueueSettings settings,
      ClientLimits clients,
      StageMetrics stageMetrics,
      RefusalCounts refusals,
      @Qualifier("handlerExceptionResolver") HandlerExceptionResolver problems) {
    this.queue = queue;
    this.settings = settings;
    this.clients = clients;
    this.stageMetrics = stageMetrics;
    this.refusals = refusals;
    this.problems = problems;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    try (WorkScope scope = queue.scope(Kind.OTHER);
        Admission admission = new Admission(queue, stageMetrics)) {
      request.setAttribute(Admission.ATTRIBUTE, admission);
      try {
        if (isOneOff(request)) {
          admission.joinAsOneOff(clients.extraPlaces(request));
          UploadTimeouts.limit(request, settings.transferTime());
        }
        ScratchFiles.requireRoom(request.getContentLengthLong());
      } catch (BusyException | ScratchFiles.DiskException e) {
        problems.resolveException(request, response, null, e);
        return;
      }
      chain.doFilter(
          request, new TimedReply(response, admission, settings.transferTime(), refusals));
    }
  }

  static boolean isOneOff(HttpServletRequest request) {
    PathContainer path =
        RequestPath.parse(request.getRequestURI(), request.getContextPath())
            .pathWithinApplication();
    return request.getMethod().equals("POST")
        && ONE_OFFS.stream().anyMatch(route -> route.matches(path));
  }
}
