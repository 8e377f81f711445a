package io.echocast.web.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.jobs.training.TinyTraining;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class BaselineRoutesTest extends AdminTest {
  @Test
  void everyMethodIsReady() {
    assertThat(get("/methods").json()).allMatch(method -> method.get("ready").asBoolean());
  }

  @Test
  void aTrainedNetworkReplacesTheBundledOneAndIsPromotedApartFromTheDefault() throws IOException {
    String usual = nowcast("").expect(200).header("Nowcast-Model");
    var bundled = nowcast("method=unet").expect(200);
    assertThat(bundled.header("Nowcast-Model")).isEqualTo("unet-bundled");
    assertThat(bundled.warnings()).noneMatch(text -> text.contains("newest"));

    String fields = "\"name\": \"u1\", \"recipe\": \"unet-small\",";
    JsonNode job = ended(train(TinyTraining.request(tinyDataset(), 2, 0, fields, "")));
    assertThat(job.get("state").asString()).as(job.toString()).isEqualTo("succeeded");
    assertThat(nowcast("method=unet").expect(200).warnings())
        .anyMatch(text -> text.contains("its newest, u1"));
    assertThat(nowcast("model=u1").expect(200).header("Nowcast-Method")).isEqualTo("unet");
    assertThat(nowcast("method=aenn&model=u1").problem(400)).contains("is for the method unet");

    post("/admin/models/u1/promote").problem(409);
    post("/admin/models/u1/promote?force=true").expect(200);
    assertThat(nowcast("method=unet").expect(200).warnings())
        .noneMatch(text -> text.contains("newest"));
    assertThat(nowcast("").header("Nowcast-Model")).isEqualTo(usual);
    delete("/admin/models/u1").problem(409);

    post("/admin/models/rollback?method=titan").problem(400);
    assertThat(
            post("/admin/models/rollback?method=unet").expect(200).json().get("active").asBoolean())
        .isFalse();
    post("/admin/models/rollback?method=unet").problem(409);
    delete("/admin/models/u1").expect(204);
    assertThat(nowcast("method=unet").header("Nowcast-Model")).isEqualTo("unet-bundled");
    delete("/admin/models/unet-bundled").problem(409);
  }

  @Test
  void aRadarOnlyNetworkRefusesNwp() throws IOException {
    String request =
        TinyTraining.request(tinyDataset(), 2, 0, "\"recipe\": \"aenn\", \"nwp\": \"rh\",", "");
    assertThat(postJson(admin("/admin/training-jobs"), request).problem(400))
        .contains("aenn takes radar alone");
  }
}
