package io.echocast.web.edr;

import io.echocast.grid.InputException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A request's query parameters. OGC APIs refuse an unknown one, where the other routes warn. */
final class QueryString {
  private final HttpServletRequest request;

  QueryString(HttpServletRequest request, List<String> known) {
    this.request = request;
    for (String name : Collections.list(request.getParameterNames())) {
      if (!known.contains(name)) {
        throw new InputException(
            "The parameter '%.60s' is not known here. This route takes: %s."
                .formatted(name, String.join(", ", known)));
      }
    }
  }

  /** A parameter that is given twice is a list. One that is empty counts as absent. */
  Optional<String> get(String name) {
    return Optional.ofNullable(request.getParameterValues(name))
        .map(values -> String.join(",", values).strip())
        .filter(text -> !text.isEmpty());
  }

  String require(String name, String example) {
    return get(name)
        .orElseThrow(
            () ->
                new InputException(
                    "The parameter %s is missing. Give it as in %1$s=%2$s."
                        .formatted(name, example)));
  }

  /** Refuses a value that is none of these, in any case. An unescaped + arrives as a space. */
  void requireOneOf(String name, List<String> allowed) {
    String value = get(name).orElse(allowed.get(0)).replace(' ', '+');
    if (allowed.stream().noneMatch(value::equalsIgnoreCase)) {
      throw new InputException(
          "%1$s='%2$.80s' is not offered here. Use %1$s=%3$s."
              .formatted(name, value, allowed.get(0)));
    }
  }
}
