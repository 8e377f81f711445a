package io.echocast.jobs;

import io.echocast.grid.InputException;
import java.util.Objects;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/**
 * Parses the body that starts a job. Unknown fields are refused, since a misspelt one would
 * otherwise get its default unnoticed.
 */
public final class JobRequests {
  private JobRequests() {}

  public static <T> T parse(JsonNode body, Class<T> type) {
    if (!body.isObject()) {
      throw new InputException("The body must be a JSON object, such as {\"dataset\": \"NAME\"}.");
    }
    try {
      return Jobs.JSON
          .readerFor(type)
          .with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .without(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .readValue(body);
    } catch (UnrecognizedPropertyException e) {
      throw new InputException(
          "'%s' is not a field here. The fields are: %s."
              .formatted(
                  path(e),
                  e.getKnownPropertyIds().stream()
                      .map(String::valueOf)
                      .sorted()
                      .collect(Collectors.joining(", "))),
          e);
    } catch (JacksonException e) {
      throw e.getCause() instanceof InputException cause
          ? cause
          : new InputException(
              "'%s' has the wrong kind of value. /swagger-ui.html describes it.".formatted(path(e)),
              e);
    }
  }

  private static String path(JacksonException e) {
    return e.getPath().stream()
        .map(JacksonException.Reference::getPropertyName)
        .filter(Objects::nonNull)
        .collect(Collectors.joining("."));
  }
}
