package io.echocast.web.admin;

import static io.echocast.io.TestFiles.zip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.io.write.JsonWriter;
import io.echocast.nets.files.ModelFiles;
import io.echocast.nets.torch.Safetensors;
import io.echocast.simulation.SimulatedStorm;
import io.echocast.web.requests.OverloadTest;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/** What clients get while the active model changes, or fails. */
class ModelsUnderLoadTest extends OverloadTest {
  private static final String RADAR = "mr-dcgan-radar";
  private static final String FUSION = "mr-dcgan-fusion-simulated";
  private static final String NOT_FINITE = "echocast_fallbacks_total{reason=\"not-finite\"}";

  @AfterEach
  void goBackToTheDefault() {
    until(() -> post("/admin/models/rollback").status() == 409);
    send(admin("/admin/models/overflows").DELETE());
    send(admin("/feeds/overflows").DELETE());
  }

  @Test
  void aPromotionUnderLoadFailsNoRequest() {
    String body = withWind();
    Map<String, String> alone =
        Map.of(
            RADAR, nowcast("model=" + RADAR, body).expect(200).text(),
            FUSION, nowcast("model=" + FUSION, body).expect(200).text());
    Queue<Reply> replies = new ConcurrentLinkedQueue<>();
    AtomicBoolean done = new AtomicBoolean();
    List<CompletableFuture<Boolean>> clients =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    meanwhile(
                        () -> {
                          while (!done.get()) {
                            replies.add(nowcast(i % 2 == 0 ? "" : "method=mr-dcgan", body));
                          }
                          return true;
                        }))
            .toList();
    try {
      until(() -> ranBy(replies, RADAR) > 0);
      post("/admin/models/" + FUSION + "/promote?force=true").expect(200);
      until(() -> ranBy(replies, FUSION) > 4);
      long before = ranBy(replies, RADAR);
      post("/admin/models/rollback").expect(200);
      until(() -> ranBy(replies, RADAR) > before);
    } finally {
      done.set(true);
      clients.forEach(CompletableFuture::join);
    }

    for (Reply reply : replies) {
      assertThat(reply.expect(200).text()).isEqualTo(alone.get(reply.header("Nowcast-Model")));
    }
  }

  @Test
  void extrapolationStandsInForANetworkThatOverflows() throws Exception {
    postFiles(admin("/admin/models?name=overflows"), overflowing()).expect(201);
    post("/admin/models/overflows/promote?force=true").expect(200);
    String body = withWind();
    double before = metric(NOT_FINITE);

    Reply unnamed = nowcast("", body).expect(200);
    assertThat(unnamed.header("Nowcast-Method")).isEqualTo("extrapolation");
    assertThat(unnamed.header("Nowcast-Model")).isNull();
    assertThat(unnamed.warnings().get(0)).contains("overflows", "not finite", "extrapolation");
    assertThat(unnamed.json().get("forecasts"))
        .isEqualTo(nowcast("method=extrapolation", body).json().get("forecasts"));
    for (String named : List.of("method=mr-dcgan", "model=overflows")) {
      assertThat(nowcast(named, body).problem(500))
          .contains("overflows", "not finite", "roll back");
    }
    assertThat(metric(NOT_FINITE)).isEqualTo(before + 1);

    postJson(admin("/feeds/overflows/frames"), body).expect(202);
    Reply feed = get("/nowcast?feed=overflows&leads=6").expect(200);
    assertThat(feed.header("Nowcast-Method")).isEqualTo("extrapolation");
    assertThat(feed.warnings()).anyMatch(warning -> warning.contains("not finite"));
    assertThat(metric(NOT_FINITE)).isEqualTo(before + 2);
    assertThat(nowcast("", json(1)).header("Nowcast-Model")).isEqualTo("overflows");
  }

  /** It is sound on radar alone, and so passes the check on import. Wind makes it overflow. */
  private static Part overflowing() throws Exception {
    ModelFiles model = ModelFiles.bundled(FUSION);
    Arrays.fill(model.weights().tensors().get("radarCells.output.kernel").values(), 3e38f);
    byte[] weights = Safetensors.encode(model.weights(), Safetensors.Precision.F32);
    String checksum =
        HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(weights));
    ObjectNode tree = JSON.valueToTree(model.info());
    tree.putObject("checksums").put(ModelFiles.WEIGHTS, checksum);
    byte[] info = JSON.writeValueAsBytes(tree);
    return new Part(
        "model", "model.zip", zip(Map.of(ModelFiles.INFO, info, ModelFiles.WEIGHTS, weights)));
  }

  private static String withWind() {
    SimulatedStorm storm = SimulatedStorm.of(3, 48, 48);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    JsonWriter.request(storm.grid(), storm.frames(0, 10), storm.nwp(0, 10), body);
    return body.toString(UTF_8);
  }

  private static long ranBy(Queue<Reply> replies, String model) {
    return replies.stream().filter(reply -> model.equals(reply.header("Nowcast-Model"))).count();
  }

  private Reply nowcast(String query, String body) {
    return postJson(request("/nowcast?leads=6,120&" + query), body);
  }

  private Reply post(String path) {
    return send(admin(path).POST(BodyPublishers.noBody()));
  }
}
