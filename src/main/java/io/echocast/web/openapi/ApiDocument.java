package io.echocast.web.openapi;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.providers.ObjectMapperProvider;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/**
 * Completes the OpenAPI document with what the controllers do not show: the streamed bodies of
 * {@code openapi.yaml}, and the examples and refusals of {@code openapi-routes.yaml}.
 */
@Component
class ApiDocument implements OpenApiCustomizer {
  private final ObjectMapperProvider mappers;

  ApiDocument(ObjectMapperProvider mappers) {
    this.mappers = mappers;
  }

  @Override
  public void customise(OpenAPI api) {
    OpenAPI written = read("openapi.yaml");
    Components parts = written.getComponents();
    api.info(written.getInfo()).servers(written.getServers()).tags(written.getTags());
    parts.getSchemas().forEach(api.getComponents()::addSchemas);
    parts.getResponses().forEach(api.getComponents()::addResponses);
    parts.getRequestBodies().forEach(api.getComponents()::addRequestBodies);
    parts.getSecuritySchemes().forEach(api.getComponents()::addSecuritySchemes);

    OpenAPI routes = read("openapi-routes.yaml");
    routes.getComponents().getExamples().forEach(api.getComponents()::addExamples);
    routes.getPaths().forEach((path, notes) -> merge(path, notes, api));
    // It stood for the event stream, which now has its own description.
    api.getComponents().getSchemas().remove("SseEmitter");
    ApiRefusals refusals = new ApiRefusals(routes.getComponents().getResponses());
    api.getPaths()
        .forEach(
            (path, item) ->
                item.readOperationsMap()
                    .forEach(
                        (method, operation) -> {
                          addReadParameters(operation, parts.getParameters().values());
                          refusals.addTo(method, path, operation);
                        }));
  }

  private OpenAPI read(String resource) {
    try (InputStream in = new ClassPathResource(resource).getInputStream()) {
      return mappers.yamlMapper().readValue(in, OpenAPI.class);
    } catch (IOException e) {
      throw new IllegalStateException(resource + " cannot be read", e);
    }
  }

  private static void merge(String path, PathItem notes, OpenAPI api) {
    api.getPaths().entrySet().stream()
        .filter(route -> route.getKey().startsWith(path))
        .flatMap(route -> route.getValue().readOperations().stream())
        .forEach(operation -> orNone(notes.getParameters()).forEach(one -> merge(one, operation)));
    notes
        .readOperationsMap()
        .forEach(
            (method, note) ->
                merge(
                    note,
                    Optional.ofNullable(api.getPaths().get(path))
                        .map(item -> item.readOperationsMap().get(method))
                        .orElseThrow(
                            () -> new IllegalStateException("No route " + method + " " + path))));
  }

  private static void merge(Operation note, Operation operation) {
    copy(note.getDescription(), operation::setDescription);
    orNone(note.getParameters()).forEach(parameter -> merge(parameter, operation));
    if (note.getRequestBody() != null) {
      operation
          .getRequestBody()
          .required(true)
          .getContent()
          .putAll(note.getRequestBody().getContent());
    }
    if (note.getResponses() != null) {
      note.getResponses()
          .forEach(
              (status, reply) ->
                  operation.getResponses().merge(status, reply, ApiDocument::merged));
    }
  }

  private static ApiResponse merged(ApiResponse reply, ApiResponse note) {
    copy(note.getDescription(), reply::setDescription);
    copy(note.getContent(), reply::setContent);
    copy(note.getHeaders(), reply::setHeaders);
    return reply;
  }

  private static void merge(Parameter note, Operation operation) {
    find(operation, note.getName())
        .ifPresentOrElse(
            parameter -> {
              copy(note.getDescription(), parameter::setDescription);
              copy(note.getExample(), parameter::setExample);
              copy(note.getExamples(), parameter::setExamples);
            },
            () -> operation.addParametersItem(note));
  }

  private static void addReadParameters(Operation operation, Collection<Parameter> all) {
    RequestBody body = operation.getRequestBody();
    if (body != null && requireNonNullElse(body.get$ref(), "").contains("/requestBodies/Radar")) {
      all.stream()
          .filter(parameter -> find(operation, parameter.getName()).isEmpty())
          .forEach(operation::addParametersItem);
    }
  }

  private static Optional<Parameter> find(Operation operation, String name) {
    return orNone(operation.getParameters()).stream()
        .filter(parameter -> parameter.getName().equals(name))
        .findFirst();
  }

  private static List<Parameter> orNone(@Nullable List<Parameter> parameters) {
    return requireNonNullElse(parameters, List.of());
  }

  private static <T> void copy(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }
}
