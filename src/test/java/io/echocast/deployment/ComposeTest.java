package io.echocast.deployment;

import static io.echocast.deployment.Documents.tree;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ComposeTest {
  private final JsonNode services = tree(Documents.COMPOSE).get("services");

  @Test
  void noSecretHasADefaultAndNoPortIsOpenToTheNetwork() {
    assertThat(services.findValues("environment"))
        .flatMap(JsonNode::properties)
        .filteredOn(variable -> variable.getKey().matches(".*(PASSWORD|TOKEN)"))
        .isNotEmpty()
        .map(Map.Entry::getValue)
        .allMatch(value -> value.asString().matches("\\$\\{\\w+:\\?.*}"));
    assertThat(each("ports"))
        .isNotEmpty()
        .allMatch(port -> port.matches("(127.0.0.1|\\$\\{LISTEN:-127.0.0.1}):\\d+:\\d+"));
    assertThat(services.get("postgres").has("ports")).isFalse();
  }

  @Test
  void everyMountedFileExists() {
    assertThat(each("volumes"))
        .filteredOn(mount -> mount.startsWith("./"))
        .map(mount -> Path.of(mount.split(":")[0]).normalize())
        .contains(Documents.ALERTS, Documents.DASHBOARD)
        .allSatisfy(file -> assertThat(file).isRegularFile());
  }

  @ParameterizedTest
  @CsvSource({
    "service, cpu, echocast",
    "service-gpu, cuda, echocast",
    "worker, cpu, echocast-worker",
    "worker-gpu, cuda, echocast-worker"
  })
  void eachProcessSharesTheStateAndIsScraped(String name, String target, String job) {
    JsonNode service = services.get(name);
    assertThat(service.at("/build/target").asString()).isEqualTo(target);
    assertThat(Documents.text(Documents.DOCKERFILE)).contains("FROM base AS " + target + "\n");
    assertThat(service.has("profiles")).isEqualTo(target.equals("cuda"));
    assertThat(service.findValues("devices")).hasSize(target.equals("cuda") ? 1 : 0);
    assertThat(service.has("command")).isEqualTo(job.endsWith("worker"));
    assertThat(service.get("volumes")).isEqualTo(tree("['data:/var/lib/echocast']"));
    assertThat(service.at("/environment/SPRING_DATASOURCE_URL").asString())
        .isEqualTo("jdbc:postgresql://postgres/echocast");
    assertThat(tree(Path.of("src/compose/prometheus.yml")).get("scrape_configs"))
        .filteredOn(scrape -> scrape.get("job_name").asString().equals(job))
        .map(scrape -> scrape.findValue("names"))
        .containsExactly(service.at("/networks/default/aliases"));
  }

  private List<String> each(String key) {
    return services.findValues(key).stream()
        .flatMap(JsonNode::valueStream)
        .map(JsonNode::asString)
        .toList();
  }
}
