package io.echocast.web.openapi;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** Reads the OpenAPI document as a client would. */
record ApiReader(JsonNode api) {
  /** One operation, and where it is. */
  record Route(String method, String path, JsonNode operation) {
    String id() {
      return operation.get("operationId").asString();
    }
  }

  List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    api.get("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, operation) ->
                        routes.add(new Route(method.toUpperCase(Locale.ROOT), path, operation))));
    return routes;
  }

  Route route(String id) {
    return routes().stream().filter(route -> route.id().equals(id)).findFirst().orElseThrow();
  }

  JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? api.at(node.get("$ref").asString().substring(1)) : node;
  }

  /** The examples of a parameter, a media type or a schema. */
  List<JsonNode> examples(JsonNode holder) {
    return holder.has("example")
        ? List.of(holder.get("example"))
        : holder.path("examples").valueStream().map(one -> resolve(one).get("value")).toList();
  }

  /**
   * Where a value differs from its schema. Unlike a JSON Schema validator, this also counts a
   * property that the schema leaves out.
   */
  List<String> departures(JsonNode value, JsonNode reference, String where) {
    JsonNode schema = resolve(reference);
    if (schema.has("anyOf")) {
      return departures(value, schema.get("anyOf").get(value.isNull() ? 1 : 0), where);
    }
    List<String> found = new ArrayList<>();
    if (schema.isMissingNode()) {
      found.add(where + " is not described");
    } else if (!hasType(value, schema.path("type")) || !isListed(value, schema.path("enum"))) {
      found.add(where + " is " + value.getNodeType() + ", which does not fit " + schema);
    } else if (schema.has("properties")) {
      value.forEachEntry(
          (name, one) ->
              found.addAll(
                  departures(one, schema.get("properties").path(name), where + "." + name)));
    } else if (schema.has("items") || schema.path("additionalProperties").isObject()) {
      JsonNode each = schema.get(schema.has("items") ? "items" : "additionalProperties");
      value.forEach(one -> found.addAll(departures(one, each, where + "[]")));
    }
    return found.stream().distinct().toList();
  }

  private static boolean hasType(JsonNode value, JsonNode type) {
    if (type.isArray()) {
      return type.valueStream().anyMatch(one -> hasType(value, one));
    }
    return type.isMissingNode()
        || type.asString().equalsIgnoreCase(value.getNodeType().name())
        || (type.asString().equals("integer") && value.isIntegralNumber());
  }

  private static boolean isListed(JsonNode value, JsonNode allowed) {
    return allowed.isMissingNode() || allowed.valueStream().anyMatch(value::equals);
  }
}
