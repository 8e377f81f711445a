package io.echocast.web.admin;

import static org.awaitility.Awaitility.await;

import io.echocast.jobs.training.TinyTraining;
import io.echocast.web.ServiceTest;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.springframework.beans.factory.annotation.Value;
import tools.jackson.databind.JsonNode;

/** What the tests of the admin routes share: one tiny data set, and a model trained on it. */
public abstract class AdminTest extends ServiceTest {
  @Value("${echocast.datasets.roots}")
  public Path root;

  /** A test that fails must not leave a job in the way of the next. */
  @AfterEach
  void cancelJobs() {
    for (JsonNode job : read("/admin/training-jobs")) {
      if (!job.hasNonNull("finishedAt")) {
        post("/admin/training-jobs/" + job.get("id").asString() + "/cancel");
      }
    }
  }

  public Reply post(String path) {
    return send(admin(path).POST(BodyPublishers.noBody()));
  }

  public Reply delete(String path) {
    return send(admin(path).DELETE());
  }

  JsonNode read(String path) {
    return send(admin(path)).expect(200).json();
  }

  public String tinyDataset() throws IOException {
    if (send(admin("/admin/datasets/tiny")).status() == 404) {
      TinyTraining.archive(root.resolve("tiny"), 3);
      post("/admin/datasets?name=tiny&folder=tiny").expect(201);
    }
    return "tiny";
  }

  String tinyModel() throws IOException {
    if (send(admin("/admin/models/tiny")).status() == 404) {
      ended(train(TinyTraining.request(tinyDataset(), 2, 0, "\"name\": \"tiny\",", "")));
    }
    return "tiny";
  }

  /** Starts a job, and gives its path. */
  String train(String request) {
    return postJson(admin("/admin/training-jobs"), request).expect(202).header("Location");
  }

  JsonNode until(String job, Predicate<JsonNode> condition) {
    return await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> read(job), now -> now.hasNonNull("finishedAt") || condition.test(now));
  }

  JsonNode ended(String job) {
    return until(job, now -> false);
  }

  /** Nowcasts the sample's first lead. */
  Reply nowcast(String query) {
    return postJson(request("/nowcast?leads=6&" + query), get("/sample").text());
  }
}
