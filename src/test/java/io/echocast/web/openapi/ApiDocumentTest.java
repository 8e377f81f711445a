package io.echocast.web.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.format.ReadOptions;
import io.echocast.web.ServiceTest;
import io.echocast.web.nowcast.OutputParameters;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ApiDocumentTest extends ServiceTest {
  private JsonNode api;

  @BeforeEach
  void fetch() {
    api = get("/v3/api-docs").expect(200).json();
  }

  @Test
  void everyReferenceResolves() {
    assertThat(api.findValuesAsString("$ref"))
        .isNotEmpty()
        .noneMatch(reference -> api.at(reference.substring(1)).isMissingNode());
  }

  @Test
  void theNowcastHasEveryParameterAndItsRefusals() {
    JsonNode nowcast = api.at("/paths/~1nowcast/post");
    assertThat(nowcast.get("parameters"))
        .allMatch(parameter -> !parameter.path("description").asString().isEmpty())
        .map(parameter -> parameter.get("name").asString())
        .doesNotHaveDuplicates()
        .containsAll(OutputParameters.NAMES)
        .containsAll(ReadOptions.PARAMETERS)
        .contains("method", "model");
    assertThat(nowcast.get("responses").propertyNames()).contains("200", "400", "413");
    assertThat(nowcast.has("security")).isFalse();
  }

  @Test
  void theExampleRunsAndItsReplyIsAsDescribed() {
    JsonNode example =
        api.at(
            "/components/requestBodies/Radar/content/application~1json/examples/two frames/value");
    JsonNode reply = postJson(request("/nowcast"), example.toString()).expect(200).json();
    assertThat(api.at("/components/schemas/NowcastJson/properties").propertyNames())
        .containsAll(reply.propertyNames());
    assertThat(
            api.at(
                    "/components/responses/Nowcast/content/application~1json/examples/one lead/value")
                .propertyNames())
        .containsExactlyElementsOf(reply.propertyNames());
    assertThat(api.at("/components/schemas/Rows/items/items/type"))
        .hasToString("[\"number\",\"null\"]");
  }

  @Test
  void everyOperationAndParameterIsDescribed() {
    for (JsonNode operation : api.get("paths").findParents("operationId")) {
      String id = operation.get("operationId").asString();
      assertThat(operation.path("summary").asString("")).as(id).isNotEmpty();
      assertThat(operation.path("parameters"))
          .as(id)
          .allMatch(parameter -> parameter.has("description") && parameter.has("in"));
    }
  }

  @Test
  void everyRefusalIsAProblemAndThoseThatPassSayWhenToRetry() {
    for (JsonNode replies : api.get("paths").findValues("responses")) {
      assertThat(replies.propertyNames()).contains("500");
      replies.forEachEntry(
          (status, reply) -> {
            if (Integer.parseInt(status) >= 400) {
              assertThat(reply.at("/content/application~1problem+json/example/status"))
                  .hasToString(status);
            }
            if (status.equals("503") || status.equals("507")) {
              assertThat(reply.get("headers").propertyNames()).contains("Retry-After");
            }
          });
    }
  }

  @Test
  void theExplorerStartsOnTheExampleAndMakesUpNoFile() {
    JsonNode bodies = api.at("/components/requestBodies");
    for (String name : List.of("Radar", "Archive")) {
      assertThat(bodies.get(name).get("content").iterator().next().has("examples")).isTrue();
    }
    assertThat(bodies.findParents("items"))
        .isNotEmpty()
        .allSatisfy(files -> assertThat(files.path("default")).hasToString("[]"));
  }

  @Test
  void theExplorerIsServed() {
    get("/swagger-ui.html").expect(302);
    assertThat(get("/swagger-ui/index.html").expect(200).text()).contains("swagger-ui");
  }
}
