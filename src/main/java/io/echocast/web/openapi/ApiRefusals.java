package io.echocast.web.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.echocast.web.AdminTokenFilter;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem.HttpMethod;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.PathContainer;

/** Gives each operation of the OpenAPI document the refusals that follow from its shape. */
final class ApiRefusals {
  /** The part of a problem that an example shows. */
  record Example(String title, int status, String detail) {}

  private final Map<String, ApiResponse> usual;

  /** Takes each status's usual description and headers. */
  ApiRefusals(Map<String, ApiResponse> usual) {
    this.usual = usual;
  }

  /** Also makes a whole problem of each refusal that the operation only names. */
  void addTo(HttpMethod method, String path, Operation operation) {
    boolean guarded = AdminTokenFilter.guards(method.name(), PathContainer.parsePath(path));
    if (guarded) {
      operation.setSecurity(List.of(new SecurityRequirement().addList("adminToken")));
    }
    Map<String, ApiResponse> replies = new TreeMap<>(operation.getResponses());
    for (String status : statuses(method, path, operation, guarded)) {
      replies.putIfAbsent(status, new ApiResponse());
    }
    ApiResponses sorted = new ApiResponses();
    replies.forEach(
        (status, reply) ->
            sorted.addApiResponse(
                status, Integer.parseInt(status) < 400 ? reply : problem(status, reply)));
    operation.setResponses(sorted);
  }

  private static List<String> statuses(
      HttpMethod method, String path, Operation operation, boolean guarded) {
    List<String> statuses = new ArrayList<>(List.of("500"));
    boolean body = operation.getRequestBody() != null;
    if (body || operation.getParameters() != null) {
      statuses.add("400");
    }
    if (guarded) {
      statuses.add("401");
    }
    // A body makes what its path names.
    if (path.contains("{") && !body) {
      statuses.add("404");
    }
    if (method != HttpMethod.DELETE) {
      statuses.add("406");
    }
    if (guarded || operation.getTags().contains("Feeds")) {
      statuses.add("503");
    }
    if (guarded && method != HttpMethod.GET) {
      statuses.add("507");
    }
    return statuses;
  }

  private ApiResponse problem(String status, ApiResponse own) {
    ApiResponse common = requireNonNull(usual.get(status), status);
    String meaning = requireNonNullElse(own.getDescription(), common.getDescription());
    int code = Integer.parseInt(status);
    MediaType problem =
        new MediaType()
            .schema(new Schema<>().$ref("#/components/schemas/Problem"))
            .example(new Example(HttpStatus.valueOf(code).getReasonPhrase(), code, meaning + "."));
    return new ApiResponse()
        .description(meaning)
        .headers(common.getHeaders())
        .content(new Content().addMediaType("application/problem+json", problem));
  }
}
