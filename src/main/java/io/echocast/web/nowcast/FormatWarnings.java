package io.echocast.web.nowcast;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Warns of a {@code format} that a route lacks. As an interceptor, it covers routes with none. */
@Component
public final class FormatWarnings implements HandlerInterceptor, WebMvcConfigurer {
  private static final String FORMAT = "format";

  /** A warning, unless {@code format} is absent, json, or one of the others that a route has. */
  public static List<String> of(@Nullable String format, String... others) {
    List<String> offered = Stream.concat(Stream.of("json"), Stream.of(others)).toList();
    return format == null || format.isEmpty() || offered.stream().anyMatch(format::equalsIgnoreCase)
        ? List.of()
        : List.of(
            "This route has no format '%.40s', so that was ignored. It has: %s."
                .formatted(format, String.join(", ", offered)));
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(this);
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    // The query alone is searched, because asking for a parameter would read an upload.
    String query = request.getQueryString();
    if (query != null
        && query.contains(FORMAT + "=")
        && handler instanceof HandlerMethod route
        && !takesFormat(route)) {
      Stream.of(query.split("&", -1))
          .filter(pair -> pair.startsWith(FORMAT + "="))
          .findFirst()
          .ifPresent(
              pair ->
                  NowcastReplies.warningHeaders(of(pair.substring(FORMAT.length() + 1)), response));
    }
    return true;
  }

  private static boolean takesFormat(HandlerMethod route) {
    return Stream.of(route.getMethod().getParameters())
        .anyMatch(
            parameter ->
                parameter.getName().equals(FORMAT)
                    || (parameter.getType().isRecord()
                        && Stream.of(parameter.getType().getRecordComponents())
                            .anyMatch(component -> component.getName().equals(FORMAT))));
  }
}
