package io.echocast.web.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.echocast.jobs.training.TinyTraining;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class TrainingRoutesTest extends AdminTest {
  @Test
  void tuningWithNwpMakesAModelThatUsesIt() throws IOException {
    String fields =
        "\"name\": \"fused\", \"nwp\": \"u+v+rh\", \"tuneFrom\": \"%s\",".formatted(tinyModel());

    JsonNode job = ended(train(TinyTraining.request(tinyDataset(), 8, 0, fields, "")));

    assertThat(job.get("state").asString()).as(job.toString()).isEqualTo("succeeded");
    assertThat(job.get("progress").asDouble()).isEqualTo(1);
    assertThat(job.at("/result/model").asString()).isEqualTo("fused");
    assertThat(job.at("/curves/1/name").asString()).isEqualTo("validation");
    assertThat(job.at("/curves/1/points").valueStream().map(point -> point.get("step").asInt()))
        .containsExactly(0, 4, 8);
    JsonNode model = read("/admin/models/fused");
    assertThat(model.get("active").asBoolean()).isFalse();
    assertThat(model.at("/info/tunedFrom").asString()).isEqualTo("tiny");
    assertThat(nowcast("model=fused").expect(200).json().at("/nwp/rh").asString())
        .startsWith("used");
  }

  @Test
  void nowcastsAreServedWhileAJobTrainsUntilItIsCancelled() throws IOException {
    String model = tinyModel();
    String request =
        TinyTraining.request(
            tinyDataset(), 1_000_000, 0, "\"name\": \"long\",", "\"patience\": 999999,");
    String job = train(request);
    JsonNode running = until(job, now -> now.at("/stages/0/step").asInt() > 4);

    assertThat(running.get("secondsLeft").asLong()).isPositive();
    assertThat(nowcast("model=" + model).expect(200).header("Nowcast-Model")).isEqualTo(model);
    assertThat(read(job).get("state").asString()).isEqualTo("running");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                get("/actuator/prometheus")
                    .text()
                    .contains("echocast_jobs{kind=\"training\",state=\"running\"} 1.0"));
    assertThat(delete("/admin/datasets/tiny").problem(409)).contains(running.get("id").asString());
    assertThat(postJson(admin("/admin/training-jobs"), request).problem(409)).contains("'long'");

    assertThat(post(job + "/cancel").expect(200).json().get("state").asString())
        .isEqualTo("cancelled");
    await().atMost(Duration.ofMinutes(1)).until(() -> delete(job).status() == 204);
    send(admin(job)).problem(404);
    send(admin("/admin/models/long")).problem(404);
  }

  @Test
  void aStageThatStopsGainingEndsEarly() throws IOException {
    String still = "\"learningRate\": 1e-30, \"patience\": 1,";

    JsonNode job = ended(train(TinyTraining.request(tinyDataset(), 100_000, 0, "", still)));

    assertThat(job.get("state").asString()).isEqualTo("succeeded");
    assertThat(job.at("/stages/0/step").asInt()).isLessThan(1000);
  }

  @Test
  void aRunThatDivergesFailsWithItsReason() throws IOException {
    String request = TinyTraining.request(tinyDataset(), 40, 0, "", "\"learningRate\": 1e12,");

    JsonNode job = ended(train(request));

    assertThat(job.get("state").asString()).isEqualTo("failed");
    assertThat(job.get("error").asString()).contains("diverged", "Lower the learning rate");
    send(admin("/admin/models/" + job.at("/request/name").asString())).problem(404);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "dataset": "none"                                    | 404 | no data set 'none'
          "name": "x"                                          | 400 | 'dataset' is missing
          "dataset": "tiny", "epochs": 3                       | 400 | 'epochs' is not a field
          "dataset": "tiny", "hyperparameters": {"lr": 1}      | 400 | learningRate
          "dataset": "tiny", "hyperparameters": {"batch": 0}   | 400 | 'batch' must be
          "dataset": "tiny", "hyperparameters": {"crop": 32.5} | 400 | hyperparameters.crop
          "dataset": "tiny", "recipe": "best"                  | 400 | 'paper' or 'paper-small'
          "dataset": "tiny", "nwp": "u"                        | 400 | none, rh, u+v or u+v+rh
          "dataset": "tiny", "nwp": "rh", "humidityLevels": 4  | 400 | from 1 to 3
          "dataset": "tiny", "nwp": "rh", "windLevels": 1      | 400 | 'windLevels' is set
          "dataset": "tiny", "nwp": "u+v", "windLevels": 3     | 400 | 3 level(s) of wind
          "dataset": "tiny", "name": "../x"                    | 400 | cannot name a model
          "dataset": "tiny", "tuneFrom": "none"                | 404 | no model 'none'
          """)
  void aBadRequestIsRefusedBeforeAnythingRuns(String members, int status, String cause)
      throws IOException {
    tinyDataset();
    int jobs = read("/admin/training-jobs").size();

    assertThat(postJson(admin("/admin/training-jobs"), "{" + members + "}").problem(status))
        .contains(cause);
    assertThat(read("/admin/training-jobs")).hasSize(jobs);
  }

  @Test
  void aValidationSetMustNotHoldTheTrainingFrames() throws IOException {
    post("/admin/datasets?name=twin&validationShare=0&folder=" + tinyDataset()).expect(201);
    String jobs = "/admin/training-jobs";

    assertThat(postJson(admin(jobs), "{\"dataset\": \"twin\"}").problem(400))
        .contains("no validation part");
    assertThat(
            postJson(admin(jobs), "{\"dataset\": \"twin\", \"validationDataset\": \"tiny\"}")
                .problem(400))
        .contains("share frames");
  }

  @Test
  void theApiDocumentShowsAJobsRequestAsAnyObject() {
    JsonNode schemas = get("/v3/api-docs").json().at("/components/schemas");

    assertThat(schemas.has("JsonNode")).isFalse();
    assertThat(schemas.at("/Job/properties/request/type").asString()).isEqualTo("object");
  }
}
