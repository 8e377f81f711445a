package io.echocast.web.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import tools.jackson.databind.JsonNode;

/** Holds every refusal that any test of the service draws against the OpenAPI document. */
public final class DocumentedRefusals {
  private record Refusal(String method, URI uri, int status) {}

  private static final Set<Refusal> SEEN = ConcurrentHashMap.newKeySet();
  private static JsonNode paths;

  private DocumentedRefusals() {}

  public static void note(HttpResponse<?> response) {
    if (response.statusCode() >= 400) {
      SEEN.add(new Refusal(response.request().method(), response.uri(), response.statusCode()));
    }
  }

  /** Checks and forgets what the service on this port has refused. */
  public static void check(int port, Supplier<JsonNode> document) {
    Set<Refusal> refusals = Set.copyOf(SEEN);
    SEEN.clear();
    for (Refusal refusal : refusals) {
      if (refusal.uri().getPort() == port) {
        if (paths == null) {
          paths = document.get().get("paths");
        }
        check(refusal);
      }
    }
  }

  private static void check(Refusal refusal) {
    String method = refusal.method().toLowerCase(Locale.ROOT);
    paths.propertyNames().stream()
        .filter(path -> paths.get(path).has(method))
        .map(PathPatternParser.defaultInstance::parse)
        .filter(path -> path.matches(PathContainer.parsePath(refusal.uri().getRawPath())))
        .min(PathPattern.SPECIFICITY_COMPARATOR)
        .map(path -> paths.get(path.getPatternString()).get(method).get("responses"))
        .ifPresent(
            replies ->
                assertThat(replies.propertyNames())
                    .as("%s belongs in openapi.yaml", refusal)
                    .contains(Integer.toString(refusal.status())));
  }
}
