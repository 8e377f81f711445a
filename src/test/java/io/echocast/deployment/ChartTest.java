package io.echocast.deployment;

import static io.echocast.deployment.Documents.matches;
import static io.echocast.deployment.Documents.tree;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

class ChartTest {
  private static final String CONTAINER = "/spec/containers/0";

  @Test
  void itPassesTheStrictLintWithEveryTemplateOn(@TempDir Path copy) throws IOException {
    // This lint takes no values, so they go into a copy of the chart.
    FileSystemUtils.copyRecursively(Release.CHART, copy);
    Path values = copy.resolve("values.yaml");
    Files.writeString(
        values,
        Files.readString(values)
            .replace("secret: \"\"", "secret: secrets")
            .replace("url: \"\"", "url: jdbc:postgresql://db/radar")
            .replace("enabled: false", "enabled: true"));
    LintResult result = new Helm(copy).lint().strict().call();
    assertThat(result.isFailed()).as(result.getMessages().toString()).isFalse();
  }

  @Test
  void byDefaultScaledReplicasAndAWorkerShareADatabaseAndAVolume() {
    Release release = Release.with();
    assertThat(release.names())
        .containsExactlyInAnyOrder(
            "Deployment/radar-echocast",
            "Service/radar-echocast",
            "HorizontalPodAutoscaler/radar-echocast",
            "PodDisruptionBudget/radar-echocast",
            "Deployment/radar-echocast-worker",
            "Service/radar-echocast-worker",
            "PersistentVolumeClaim/radar-echocast");
    // A count here would undo the autoscaler's at each upgrade.
    assertThat(release.get("Deployment/radar-echocast").get("spec").has("replicas")).isFalse();
    assertThat(release.get("HorizontalPodAutoscaler/radar-echocast").at("/spec/scaleTargetRef"))
        .isEqualTo(tree("{apiVersion: apps/v1, kind: Deployment, name: radar-echocast}"));
    assertThat(release.get("PersistentVolumeClaim/radar-echocast").at("/spec/accessModes"))
        .isEqualTo(tree("[ReadWriteMany]"));
    for (JsonNode pod : List.of(release.serving(), release.worker())) {
      assertThat(pod.findValuesAsString("claimName")).containsExactly("radar-echocast");
      assertThat(value(pod, "SPRING_DATASOURCE_URL")).isEqualTo("jdbc:postgresql://db/radar");
      assertThat(variable(pod, "SPRING_DATASOURCE_PASSWORD").at("/valueFrom/secretKeyRef"))
          .isEqualTo(tree("{name: passwords, key: password}"));
    }
    assertThat(variable(release.serving(), "ECHOCAST_ADMIN_TOKEN").at("/valueFrom/secretKeyRef"))
        .isEqualTo(tree("{name: tokens, key: token}"));
    assertThat(value(release.serving(), "ECHOCAST_JOBS_RUN")).isEqualTo("false");
    assertThat(release.serving().at(CONTAINER + "/args")).isEqualTo(tree("[]"));
    assertThat(release.worker().at(CONTAINER + "/args")).isEqualTo(tree("[worker]"));
  }

  @ParameterizedTest
  @CsvSource({
    "Service/radar-echocast, /spec/selector, true",
    "Deployment/radar-echocast, /spec/selector/matchLabels, true",
    "PodDisruptionBudget/radar-echocast, /spec/selector/matchLabels, true",
    "Service/radar-echocast-worker, /spec/selector, false",
    "Deployment/radar-echocast-worker, /spec/selector/matchLabels, false"
  })
  void aSelectorTakesOneKindOfPod(String object, String path, boolean serving) {
    Release release = Release.with();
    JsonNode selector = release.get(object).at(path);
    assertThat(selects(selector, release.serving())).isEqualTo(serving);
    assertThat(selects(selector, release.worker())).isEqualTo(!serving);
  }

  @Test
  void podsFitTheImageAndRunWithoutPrivileges() {
    Release release = Release.with();
    String image = Documents.text(Documents.DOCKERFILE);
    for (JsonNode pod : List.of(release.serving(), release.worker())) {
      JsonNode container = pod.at(CONTAINER);
      assertThat(image)
          .contains("USER " + pod.at("/spec/securityContext/runAsUser") + ":")
          .contains("SERVER_PORT=" + container.at("/ports/0/containerPort"))
          .contains("ECHOCAST_DATA_DIR=" + container.at("/volumeMounts/0/mountPath").asString());
      assertThat(container.findValuesAsString("mountPath")).contains("/tmp");
      assertThat(container.at("/securityContext/readOnlyRootFilesystem").asBoolean()).isTrue();
      assertThat(pod.at("/spec/enableServiceLinks")).hasToString("false");
      assertThat(Stream.of("startupProbe", "readinessProbe", "livenessProbe"))
          .map(probe -> container.get(probe).at("/httpGet/path").asString())
          .containsExactly(
              "/actuator/health/readiness",
              "/actuator/health/readiness",
              "/actuator/health/liveness");
    }
  }

  @Test
  void tokensComeFromSecretsAndPrometheusReadsWithOne() {
    Release release =
        Release.with(
            "closeReads=true",
            "readToken.secret=readers",
            "monitoring.enabled=true",
            "pushTokens[0].secret=pushers",
            "pushTokens[0].key=north",
            "pushTokens[0].feeds[0]=a",
            "pushTokens[0].feeds[1]=b");
    JsonNode readToken = tree("{name: readers, key: read-token}");
    for (JsonNode pod : List.of(release.serving(), release.worker())) {
      assertThat(value(pod, "ECHOCAST_ACCESS_CLOSE_READS")).isEqualTo("true");
      assertThat(variable(pod, "ECHOCAST_ACCESS_READ_TOKENS").findValue("secretKeyRef"))
          .isEqualTo(readToken);
    }
    assertThat(release.get("ServiceMonitor/radar-echocast").findValue("credentials"))
        .isEqualTo(readToken);
    assertThat(value(release.serving(), "ECHOCAST_ACCESS_PUSH_T0_FEEDS")).isEqualTo("a,b");
    assertThat(
            variable(release.serving(), "ECHOCAST_ACCESS_PUSH_T0_TOKEN").findValue("secretKeyRef"))
        .isEqualTo(tree("{name: pushers, key: north}"));
  }

  @Test
  void aStoppingPodHasTimeForItsLongestNowcast() {
    JsonNode pod =
        Release.with("serving.deadlineSeconds=600", "serving.stopDelaySeconds=15").serving();
    assertThat(value(pod, "ECHOCAST_QUEUE_DEADLINE")).isEqualTo("600s");
    assertThat(pod.at(CONTAINER + "/lifecycle/preStop/exec/command"))
        .isEqualTo(tree("[sleep, '15']"));
    assertThat(pod.at("/spec/terminationGracePeriodSeconds").asInt()).isEqualTo(15 + 600 + 60);
  }

  @Test
  void aGpuBringsItsImageItsLimitAndItsDevice() {
    Release release = Release.with("worker.gpus=1", "gpu.runtimeClassName=nvidia", "image.tag=v2");
    JsonNode worker = release.worker();
    assertThat(worker.at(CONTAINER + "/image").asString()).isEqualTo("echocast:v2-cuda");
    assertThat(worker.at(CONTAINER + "/resources/limits"))
        .isEqualTo(tree("{cpu: 2, memory: 8Gi, nvidia.com/gpu: 1}"));
    assertThat(worker.at(CONTAINER + "/resources/requests/memory").asString()).isEqualTo("8Gi");
    assertThat(release.serving().at(CONTAINER + "/resources/limits/memory").asString())
        .isEqualTo("4Gi");
    JsonNode larger =
        Release.with("worker.gpus=1", "worker.resources.limits.memory=12000Mi").worker();
    assertThat(larger.at(CONTAINER + "/resources/limits/memory").asString()).isEqualTo("12000Mi");
    assertThat(worker.at("/spec/runtimeClassName").asString()).isEqualTo("nvidia");
    assertThat(value(worker, "ECHOCAST_DEVICE")).isEqualTo("gpu");
    assertThat(release.serving().toString()).contains("\"echocast:v2\"").doesNotContain("nvidia");
    assertThat(value(release.serving(), "ECHOCAST_DEVICE")).isEqualTo("cpu");
  }

  @Test
  void onePodRunsAloneOnTheEmbeddedDatabase() {
    Release release =
        Release.with(
            "database.url=",
            "storage.accessMode=ReadWriteOnce",
            "storage.existingClaim=mine",
            "serving.autoscaling.enabled=false",
            "serving.replicas=1",
            "worker.replicas=0");
    assertThat(release.names())
        .containsExactlyInAnyOrder("Deployment/radar-echocast", "Service/radar-echocast");
    assertThat(release.get("Deployment/radar-echocast").at("/spec/strategy"))
        .isEqualTo(tree("{type: Recreate}"));
    assertThat(release.serving().findValuesAsString("claimName")).containsExactly("mine");
    assertThat(value(release.serving(), "ECHOCAST_JOBS_RUN")).isEqualTo("true");
    assertThat(release.serving().toString()).doesNotContain("SPRING_DATASOURCE");
  }

  @Test
  void settingsAndVolumesReachThePodsAsWritten(@TempDir Path folder) throws IOException {
    Path values =
        Files.writeString(
            folder.resolve("values.yaml"),
            """
            settings:
              echocast.feeds.watch.my-city.parameters.stepSeconds: 360
              echocast.limits.cells: 30000000
              echocast.page.attribution: '"Maps": <© us> {{ x }}'
            extraEnv: [{name: JDK_JAVA_OPTIONS, value: -Xmx1g}]
            extraVolumes: [{name: radar, nfs: {server: files, path: /radar}}]
            extraVolumeMounts: [{name: radar, mountPath: /radar}]
            worker: {tolerations: [{key: training, operator: Exists}]}
            """);
    JsonNode pod =
        new Release(Documents.trees(Release.command().withValuesFile(values).call())).worker();
    assertThat(pod.at(CONTAINER + "/args"))
        .map(JsonNode::asString)
        .containsExactly(
            "worker",
            "--echocast.feeds.watch.my-city.parameters.stepSeconds=360",
            "--echocast.limits.cells=30000000",
            "--echocast.page.attribution=\"Maps\": <© us> {{ x }}");
    assertThat(value(pod, "JDK_JAVA_OPTIONS")).isEqualTo("-Xmx1g");
    assertThat(pod.at("/spec/volumes/2/nfs/server").asString()).isEqualTo("files");
    assertThat(pod.findValuesAsString("mountPath")).contains("/radar");
    assertThat(pod.at("/spec/tolerations/0/key").asString()).isEqualTo("training");
  }

  @Test
  void monitoringWatchesThisReleaseAlone() {
    Release release = Release.with("monitoring.enabled=true", "monitoring.labels.release=stack");
    JsonNode monitor = release.get("ServiceMonitor/radar-echocast");
    for (String name : List.of("Service/radar-echocast", "Service/radar-echocast-worker")) {
      assertThat(selects(monitor.at("/spec/selector/matchLabels"), release.get(name))).isTrue();
      assertThat(release.get(name).at("/spec/ports/0/name"))
          .isEqualTo(monitor.at("/spec/endpoints/0/port"));
    }
    JsonNode rules = release.get("PrometheusRule/radar-echocast");
    assertThat(List.of(monitor, rules)).allMatch(one -> selects(tree("release: stack"), one));
    assertThat(rules.findValues("annotations"))
        .isEqualTo(tree(Documents.ALERTS).findValues("annotations"));
    JsonNode dashboard =
        tree(
            release
                .get("ConfigMap/radar-echocast-dashboard")
                .at("/data/met-radar-echocast.json")
                .asString());
    assertThat(dashboard.get("panels")).hasSameSizeAs(tree(Documents.DASHBOARD).get("panels"));
    // The operator names each job after its Service.
    assertThat(Stream.of(rules, dashboard).flatMap(all -> all.findValuesAsString("expr").stream()))
        .flatMap(query -> matches("\\{([^}]*)}", query))
        .isNotEmpty()
        .allMatch(
            labels -> labels.matches("namespace=\"met\", job=\"radar-echocast(-worker)?\".*"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          closeReads=true                   | closeReads needs readToken.secret
          adminToken.secret=                | Set adminToken.secret
          database.url=                     | Up to 7 pods would run, and they cannot share the embedded database
          storage.accessMode=ReadWriteOnce  | Give storage a ReadWriteMany volume
          serving.autoscaling.minReplicas=9 | minReplicas is above maxReplicas
          settings.echocast\\.admin-token=a | Take it out of settings, and use adminToken
          database.url=postgres://db/radar  | jdbc:postgresql
          worker.replica=2                  | replica
          serving.gpus=2                    | gpus
          """)
  void valuesThatCannotWorkAreRefused(String value, String message) {
    assertThatThrownBy(() -> Release.with(value)).hasMessageContaining(message);
  }

  private static boolean selects(JsonNode selector, JsonNode object) {
    JsonNode labels = object.at("/metadata/labels");
    return selector
        .propertyStream()
        .allMatch(one -> one.getValue().equals(labels.get(one.getKey())));
  }

  private static JsonNode variable(JsonNode pod, String name) {
    return pod.at(CONTAINER + "/env")
        .valueStream()
        .filter(variable -> variable.get("name").asString().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("The pod has no variable " + name));
  }

  private static String value(JsonNode pod, String name) {
    return variable(pod, name).get("value").stringValue();
  }
}
