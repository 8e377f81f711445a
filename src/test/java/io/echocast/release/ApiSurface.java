package io.echocast.release;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/**
 * An OpenAPI document as one line for each route, parameter, media type, header, field and allowed
 * value. References are followed, so the names of schemas do not matter. Refusals are left out.
 */
final class ApiSurface {
  private final JsonNode document;
  private final Set<String> offered = new TreeSet<>();
  private final Set<String> required = new TreeSet<>();

  ApiSurface(JsonNode document) {
    this.document = document;
    document
        .get("paths")
        .forEachEntry(
            (path, verbs) ->
                verbs.forEachEntry(
                    (verb, operation) ->
                        addRoute(verb + " " + path.replaceAll("\\{\\w+}", "{}"), operation)));
  }

  /** What this document offers and a later one does not. */
  List<String> goneFrom(ApiSurface later) {
    return offered.stream().filter(line -> !later.offered.contains(line)).toList();
  }

  /** The parameters that a later document demands on these routes, and this one does not. */
  List<String> newlyRequiredBy(ApiSurface later) {
    return later.required.stream()
        .filter(line -> offered.contains(line.split(" parameter ")[0]) && !required.contains(line))
        .toList();
  }

  private void addRoute(String route, JsonNode operation) {
    offered.add(route);
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(reference);
      if (!parameter.get("in").asString().equals("path")) {
        String line = route + " parameter " + parameter.get("name").asString();
        addSchema(line, parameter.path("schema"), Set.of());
        if (parameter.path("required").asBoolean(false)) {
          required.add(line);
        }
      }
    }
    addMessage(route + " request", operation.path("requestBody"));
    operation
        .path("responses")
        .forEachEntry(
            (status, reply) -> {
              if (status.matches("[23]..")) {
                addMessage(route + " reply " + status, reply);
              }
            });
  }

  private void addMessage(String line, JsonNode reference) {
    JsonNode message = resolve(reference);
    if (!message.isMissingNode()) {
      offered.add(line);
    }
    message.path("headers").propertyNames().forEach(name -> offered.add(line + " header " + name));
    message
        .path("content")
        .forEachEntry(
            (type, body) -> addSchema(line + " " + type + " ", body.path("schema"), Set.of()));
  }

  private void addSchema(String line, JsonNode schema, Set<String> enclosing) {
    offered.add(line);
    if (schema.has("$ref") && !enclosing.contains(schema.get("$ref").asString())) {
      Set<String> deeper = new HashSet<>(enclosing);
      deeper.add(schema.get("$ref").asString());
      addSchema(line, resolve(schema), deeper);
    }
    schema.path("enum").forEach(value -> offered.add(line + " = " + value));
    schema
        .path("properties")
        .forEachEntry((name, field) -> addSchema(line + "." + name, field, enclosing));
    for (String elements : List.of("items", "additionalProperties")) {
      if (schema.path(elements).isObject()) {
        addSchema(line + "[]", schema.get(elements), enclosing);
      }
    }
    for (String choice : List.of("allOf", "anyOf", "oneOf")) {
      schema.path(choice).forEach(part -> addSchema(line, part, enclosing));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? document.at(node.get("$ref").asString().substring(1)) : node;
  }
}
