package io.echocast.web;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.providers.ObjectMapperProvider;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.server.PathContainer;
import org.springframework.stereotype.Component;

/**
 * Completes the OpenAPI document with what annotations cannot see: the bodies that are streamed,
 * from {@code openapi.yaml}, and the refusals that the filter and {@link Problems} give.
 */
@Component
class ApiDocument implements OpenApiCustomizer {
  private static final String TOKEN = "adminToken";

  private final ObjectMapperProvider mappers;

  ApiDocument(ObjectMapperProvider mappers) {
    this.mappers = mappers;
  }

  @Override
  public void customise(OpenAPI api) {
    OpenAPI written = written();
    api.setInfo(written.getInfo());
    api.setServers(written.getServers());
    written.getComponents().getSchemas().forEach(api.getComponents()::addSchemas);
    written.getComponents().getResponses().forEach(api.getComponents()::addResponses);
    written.getComponents().getRequestBodies().forEach(api.getComponents()::addRequestBodies);
    written.getComponents().getSecuritySchemes().forEach(api.getComponents()::addSecuritySchemes);
    api.getPaths()
        .forEach(
            (path, item) ->
                item.readOperationsMap()
                    .forEach(
                        (method, operation) -> {
                          addReadParameters(
                              operation, written.getComponents().getParameters().values());
                          addRefusals(method.name(), path, operation);
                        }));
  }

  private OpenAPI written() {
    try (InputStream in = new ClassPathResource("openapi.yaml").getInputStream()) {
      return mappers.yamlMapper().readValue(in, OpenAPI.class);
    } catch (IOException e) {
      throw new IllegalStateException("openapi.yaml cannot be read", e);
    }
  }

  private static void addReadParameters(Operation operation, Collection<Parameter> all) {
    RequestBody body = operation.getRequestBody();
    if (body == null
        || body.get$ref() == null
        || !body.get$ref().startsWith("#/components/requestBodies/Radar")) {
      return;
    }
    List<String> own =
        Stream.ofNullable(operation.getParameters())
            .flatMap(List::stream)
            .map(Parameter::getName)
            .toList();
    all.stream()
        .filter(parameter -> !own.contains(parameter.getName()))
        .forEach(operation::addParametersItem);
  }

  private static void addRefusals(String method, String path, Operation operation) {
    if (operation.getParameters() != null || operation.getRequestBody() != null) {
      refusal(operation, 400, "Bad Request", "The input cannot be used: the detail says why");
    }
    if (AdminTokenFilter.guards(method, PathContainer.parsePath(path))) {
      operation.setSecurity(List.of(new SecurityRequirement().addList(TOKEN)));
      refusal(operation, 401, "Unauthorized", "The admin token is missing or wrong");
    }
    if (path.contains("{")) {
      refusal(operation, 404, "Not Found", "There is nothing of that name");
    }
    if (operation.getRequestBody() != null) {
      refusal(
          operation, 413, "Content Too Large", "The input is past a limit that the detail names");
    }
  }

  private static void refusal(Operation operation, int status, String title, String meaning) {
    MediaType problem =
        new MediaType()
            .schema(new Schema<>().$ref("#/components/schemas/Problem"))
            .example(Map.of("title", title, "status", status, "detail", meaning + "."));
    operation
        .getResponses()
        .putIfAbsent(
            Integer.toString(status),
            new ApiResponse()
                .description(meaning)
                .content(new Content().addMediaType("application/problem+json", problem)));
  }
}
