package io.echocast.deployment;

import static io.echocast.deployment.Documents.matches;
import static io.echocast.deployment.Documents.tree;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.echocast.io.write.EventFileWriter;
import io.echocast.simulation.SimulatedStorm;
import io.echocast.web.ServiceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Holds the dashboard and the rules against what a running service exports. */
class ExportedMetricsTest extends ServiceTest {
  private static final String FEED = "/feeds/monitored";
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Pattern SELECTOR = Pattern.compile("(\\w+)\\{([^}]*)}");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)(=~|!~|!=|=)\"([^\"]*)\"");

  /** Prometheus adds these to whatever it scrapes. */
  private static final Set<String> TARGET_LABELS = Set.of("job", "instance", "namespace");

  /** A query, and the text that shows its labels: a legend or a summary. */
  private record Use(String query, String text) {}

  @TempDir Path folder;

  @AfterEach
  void deleteFeed() {
    send(admin(FEED).DELETE());
  }

  @Test
  void everyMetricLabelAndValueThatTheyNameIsExported() throws IOException {
    SimulatedStorm storm = SimulatedStorm.of(2, 32, 48);
    post(storm, 0, 10);
    post(storm, 10, 1);
    List<String> series = seriesAfterAJob(storm);

    for (Use use : uses()) {
      Set<String> labels = new HashSet<>(TARGET_LABELS);
      assertThat(metricsWithoutSelector(use.query())).as(use.query()).isEmpty();
      for (MatchResult selector : SELECTOR.matcher(use.query()).results().toList()) {
        assertThat(selector.group(2)).matches("job=\"echocast(-worker)?\".*");
        if (!selector.group(1).equals("up")) {
          labels.addAll(check(selector, series));
        }
      }
      assertThat(labels).as(use.query()).containsAll(labelsNamed(use));
    }
  }

  private List<String> seriesAfterAJob(SimulatedStorm storm) throws IOException {
    postFiles(admin("/admin/datasets?name=monitored&validationShare=0"), radar(storm, 0, 30))
        .expect(201);
    String order = "{\"dataset\": \"monitored\", \"methods\": [\"persistence\"], \"pictures\": 0}";
    String job = postJson(admin("/admin/verifications"), order).expect(202).header("Location");
    String counted = "echocast_jobs\\{kind=\"verification\",state=\"succeeded\"} [1-9].*";
    await().atMost(PATIENCE).until(() -> send(admin(job)).json().hasNonNull("finishedAt"));
    List<String> series =
        await()
            .atMost(PATIENCE)
            .until(
                () -> get("/actuator/prometheus").expect(200).text().lines().toList(),
                lines -> lines.stream().anyMatch(line -> line.matches(counted)));
    await().atMost(PATIENCE).until(() -> send(admin(job).DELETE()).status() == 204);
    send(admin("/admin/datasets/monitored").DELETE()).expect(204);
    return series;
  }

  /** Checks one selector, and gives the labels of its metric. */
  private static List<String> check(MatchResult selector, List<String> all) {
    String series =
        String.join(
            "\n", all.stream().filter(line -> line.matches(selector.group(1) + "[{ ].*")).toList());
    assertThat(series).as(selector.group()).isNotEmpty();
    for (MatchResult matcher : MATCHER.matcher(selector.group(2)).results().toList()) {
      String label = matcher.group(1);
      String wanted = matcher.group(3);
      if (TARGET_LABELS.contains(label)) {
        continue;
      }
      List<String> values = matches("[{,]" + label + "=\"([^\"]*)\"", series);
      assertThat(values).as("%s in %s", label, selector.group()).isNotEmpty();
      // A sound service has no 500 to show, and the others are patterns or the viewer's choice.
      if (wanted.matches("[a-z|-]+")) {
        assertThat(values).as(selector.group()).contains(wanted.split("\\|"));
      }
    }
    return matches("[{,](\\w+)=\"", series);
  }

  private static List<String> metricsWithoutSelector(String query) {
    String bare =
        SELECTOR.matcher(query).replaceAll("").replaceAll("by \\(.*?\\)|\\[.*?]|, \\w+\\)$", "");
    return matches("\\b([a-z]\\w*)\\b(?! ?\\()", bare).stream()
        .filter(word -> !word.matches("sum|min|max|avg|count|or|and|unless|offset"))
        .toList();
  }

  private static List<String> labelsNamed(Use use) {
    List<String> named = new ArrayList<>(matches("\\{\\{ ?(?:\\$labels\\.)?(\\w+)", use.text()));
    named.addAll(matches("^label_values\\(.*, (\\w+)\\)$", use.query()));
    matches("by \\((.*?)\\)", use.query()).forEach(by -> named.addAll(List.of(by.split(", "))));
    return named;
  }

  private static List<Use> uses() {
    List<Use> uses = new ArrayList<>();
    JsonNode dashboard = tree(Documents.DASHBOARD);
    for (JsonNode target : dashboard.findParents("expr")) {
      uses.add(new Use(target.get("expr").asString(), target.path("legendFormat").asString("")));
    }
    for (JsonNode variable : dashboard.at("/templating/list")) {
      if (variable.get("type").asString().equals("query")) {
        uses.add(new Use(variable.get("query").asString(), ""));
      }
    }
    for (JsonNode rule : tree(Documents.ALERTS).findParents("expr")) {
      uses.add(new Use(rule.get("expr").asString(), rule.at("/annotations/summary").asString()));
    }
    assertThat(uses).isNotEmpty();
    return uses;
  }

  /** Posts frames, and waits for their nowcast. */
  private void post(SimulatedStorm storm, int first, int count) throws IOException {
    postFiles(admin(FEED + "/frames"), radar(storm, first, count)).expect(202);
    await().atMost(PATIENCE).until(() -> !get(FEED).expect(200).json().get("pending").asBoolean());
  }

  private Part radar(SimulatedStorm storm, int first, int count) throws IOException {
    Path file = folder.resolve(first + "-" + count + ".nc");
    EventFileWriter.radar(file, storm.grid(), storm.frames(first, count), "a test");
    return new Part("radar", "scan.nc", Files.readAllBytes(file));
  }
}
