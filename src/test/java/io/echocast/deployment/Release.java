package io.echocast.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The objects that the chart renders as the release {@code radar} in the namespace {@code met}. */
record Release(List<JsonNode> objects) {
  static final Path CHART = Path.of("helm").toAbsolutePath();

  /** With a token and a database, and then these {@code name=value} pairs. */
  static Release with(String... values) {
    return new Release(Documents.trees(command(values).call()));
  }

  static TemplateCommand command(String... values) {
    TemplateCommand command =
        new Helm(CHART)
            .template()
            .withName("radar")
            .withNamespace("met")
            .withKubeVersion("1.30.0")
            .set("adminToken.secret", "tokens")
            .set("database.url", "jdbc:postgresql://db/radar")
            .set("database.secret", "passwords");
    Stream.of(values).map(pair -> pair.split("=", 2)).forEach(p -> command.set(p[0], p[1]));
    return command;
  }

  /** Each as {@code Kind/name}. */
  List<String> names() {
    return objects.stream()
        .map(object -> object.get("kind").asString() + "/" + object.at("/metadata/name").asString())
        .toList();
  }

  JsonNode get(String name) {
    assertThat(names()).contains(name);
    return objects.get(names().indexOf(name));
  }

  JsonNode serving() {
    return get("Deployment/radar-echocast").at("/spec/template");
  }

  JsonNode worker() {
    return get("Deployment/radar-echocast-worker").at("/spec/template");
  }
}
