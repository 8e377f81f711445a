package io.echocast.deployment;

import static io.echocast.deployment.Documents.tree;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Requires;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** What Prometheus's own tool says of its configuration, the rules and the dashboard's queries. */
class PromtoolTest {
  private static final Path CASES = Path.of("src/test/resources/deployment/alerts-test.yml");

  @TempDir Path folder;

  @Test
  void theConfigurationLoadsWithItsRules() throws Exception {
    Files.copy(Documents.ALERTS, folder.resolve("alerts.yml"));
    Files.writeString(folder.resolve("read-token"), "none");
    Path config = Files.copy(Path.of("src/compose/prometheus.yml"), folder.resolve("config.yml"));
    int rules = tree(Documents.ALERTS).findValues("alert").size();
    assertThat(promtool("check", "config", config)).contains(rules + " rules found");
  }

  @Test
  void eachAlertFiresWhenItShouldAndNotBefore() throws Exception {
    assertThat(tree(CASES).findValuesAsString("alertname"))
        .hasSameElementsAs(tree(Documents.ALERTS).findValuesAsString("alert"));
    assertThat(promtool("test", "rules", CASES)).contains("SUCCESS");
  }

  @Test
  void theChartsRulesAndQueriesStillParse() throws Exception {
    Release release = Release.with("monitoring.enabled=true");
    Path rules =
        Files.writeString(
            folder.resolve("rules.json"),
            release.get("PrometheusRule/radar-echocast").get("spec").toString());
    assertThat(promtool("check", "rules", rules)).contains("SUCCESS");
    checkQueries(
        release.get("ConfigMap/radar-echocast-dashboard").get("data").iterator().next().asString());
  }

  @Test
  void everyQueryOfTheDashboardParses() throws Exception {
    checkQueries(Documents.text(Documents.DASHBOARD));
  }

  private void checkQueries(String dashboard) throws IOException, InterruptedException {
    List<String> queries = tree(dashboard.replace("$window", "15m")).findValuesAsString("expr");
    List<Map<String, String>> rules =
        queries.stream()
            .map(query -> Map.of("record", "query" + queries.indexOf(query), "expr", query))
            .toList();
    Path file = folder.resolve("queries.json");
    JsonMapper.shared()
        .writeValue(file, Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));
    assertThat(queries).isNotEmpty();
    assertThat(promtool("check", "rules", file)).contains(queries.size() + " rules found");
  }

  private static String promtool(String verb, String subject, Path file)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Requires.program("promtool").toString(), verb, subject, file.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
