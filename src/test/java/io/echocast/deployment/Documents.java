package io.echocast.deployment;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The deployment's files, as text and as trees. */
final class Documents {
  static final Path ALERTS = Path.of("helm/monitoring/alerts.yml");
  static final Path DASHBOARD = Path.of("helm/monitoring/dashboard.json");
  static final Path COMPOSE = Path.of("docker-compose.yml");
  static final Path DOCKERFILE = Path.of("Dockerfile");

  private Documents() {}

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A YAML or JSON file, with its anchors and merges resolved. */
  static JsonNode tree(Path file) {
    return tree(text(file));
  }

  static JsonNode tree(String yaml) {
    return trees(yaml).get(0);
  }

  static List<JsonNode> trees(String yaml) {
    return StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
        .filter(Objects::nonNull)
        .<JsonNode>map(JsonMapper.shared()::valueToTree)
        .toList();
  }

  /** The first group of every match. */
  static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
