package io.echocast.web.requests;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.RequestStage;
import io.echocast.serving.WorkQueue;
import io.echocast.serving.WorkQueue.Kind;
import io.echocast.serving.WorkQueue.Ticket;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/**
 * The queue as clients meet it. The tests hold its places or memory themselves, to make it wait.
 */
class QueueRoutesTest extends OverloadTest {
  private static final int PLACES = 24;
  private static final String WAITING = "echocast_queue_waiting";
  private static final String QUICK = "/nowcast?method=persistence&leads=6";

  @Autowired WorkQueue queue;

  private final List<Ticket> held = new ArrayList<>();

  @AfterEach
  void letGo() {
    held.forEach(Ticket::close);
    held.clear();
  }

  @Test
  void thirtyTwoClientsAtOnceGetTheirOwnAnswerOrA503() throws IOException {
    List<Supplier<Reply>> clients = new ArrayList<>();
    for (int i = 0; i < 32; i++) {
      String path =
          "/nowcast?format="
              + List.of("netcdf", "json", "geotiff").get(i % 3)
              + (i % 4 < 2 ? "&method=extrapolation" : "");
      String address = "192.0.2." + i;
      if (i % 2 == 0) {
        String body = json(100 + i);
        clients.add(() -> postJson(request(path).header("X-Forwarded-For", address), body));
      } else {
        Part file = netcdf(100 + i);
        clients.add(() -> postFiles(request(path).header("X-Forwarded-For", address), file));
      }
    }
    List<byte[]> alone = clients.stream().map(client -> client.get().expect(200).body()).toList();
    assertThat(alone).doesNotHaveDuplicates();
    until(() -> heapHeld() == 0);
    double refused = refusals("queue-full");

    // With room for the JSON of a few, these are half read when they find that they have to wait.
    holdAllHeapBut(300_000);
    List<CompletableFuture<Reply>> replies = clients.stream().map(OverloadTest::meanwhile).toList();
    until(() -> metric(WAITING) == PLACES && refusals("queue-full") == refused + 32 - PLACES);
    letGo();

    assertThat(replies.stream().filter(reply -> reply.join().status() == 200)).hasSize(PLACES);
    for (int i = 0; i < 32; i++) {
      Reply reply = replies.get(i).join();
      if (reply.status() == 200) {
        assertThat(reply.body()).isEqualTo(alone.get(i));
      } else {
        assertThat(reply.problem(503)).contains("queue is full");
        assertThat(Integer.parseInt(reply.header("Retry-After"))).isBetween(1, 60);
      }
    }
    until(() -> heapHeld() == 0 && metric("echocast_queue_running") == 0);
  }

  @Test
  void aFullQueueAnswersBeforeTheUploadAndTheAnswerOutlastsIt() throws IOException {
    IntStream.range(0, PLACES).forEach(i -> held.add(queue.join(Kind.ONE_OFF)));

    for (String route :
        List.of("/nowcast", "/nowcast/point", "/nowcast/areas", "/inspect", "/page/uploads")) {
      try (Socket client = beginPost(route, "multipart/form-data; boundary=b", 1 << 30)) {
        assertThat(problem(client))
            .startsWith("HTTP/1.1 503")
            .contains("Retry-After: 1", "application/problem+json", "echocast.queue.places");
      }
    }
    try (Socket client = beginPost("/nowcast", "application/json", 1000, "Expect: 100-continue")) {
      assertThat(problem(client)).startsWith("HTTP/1.1 503");
    }
    // This client, like most, reads nothing until it has sent everything.
    byte[] large = new byte[40 << 20];
    try (Socket client = beginPost("/nowcast", "application/json", large.length)) {
      client.getOutputStream().write(large);
      assertThat(problem(client)).startsWith("HTTP/1.1 503");
    }
    get("/methods").expect(200);
  }

  @Test
  void everyRouteThatDecodesOrForecastsWaitsForMemory() throws IOException {
    String body = json(1);
    Part file = netcdf(1);
    postFiles(admin("/feeds/queued/frames"), file).expect(202);
    get("/nowcast?feed=queued&leads=6").expect(200);
    until(() -> !get("/feeds/queued").json().get("pending").asBoolean());
    holdAllHeapBut(0);

    List<CompletableFuture<Reply>> replies =
        List.of(
            meanwhile(() -> postJson(request("/inspect"), body)),
            meanwhile(() -> postFiles(request("/inspect"), file)),
            meanwhile(() -> postFiles(request("/page/uploads?method=persistence"), file)),
            meanwhile(
                () ->
                    send(request("/page/sample?method=persistence").POST(BodyPublishers.noBody()))),
            meanwhile(() -> get("/nowcast?feed=queued&product=rain-rate")),
            meanwhile(() -> postFiles(admin("/feeds/queued/frames"), file)));
    until(() -> metric(WAITING) == replies.size());
    // The stored leads are sent as they are, which takes no memory.
    get("/nowcast?feed=queued").expect(200);
    letGo();

    assertThat(replies).allSatisfy(reply -> assertThat(reply.join().status()).isIn(200, 202));
    send(admin("/feeds/queued").DELETE()).expect(204);
  }

  @Test
  void aRequestIsDroppedWhenItsTimeIsUp() {
    String body = json(1);
    double before = refusals("deadline");

    assertThat(postJson(request("/nowcast?timeout=0.000001"), body).problem(504))
        .contains("not finished", "timeout");
    assertThat(postJson(request(QUICK + "&timeout=99999"), body).expect(200).warnings()).isEmpty();
    for (String wrong : List.of("0", "-1", "soon", "NaN")) {
      assertThat(postJson(request(QUICK + "&timeout=" + wrong), body).problem(400))
          .contains("timeout");
    }
    for (int slot = 0; slot < 2; slot++) {
      held.add(queue.join(Kind.OTHER));
      held.get(slot).await(WorkQueue.NOTHING, true, RequestClock.unlimited());
    }
    Reply waited = postJson(request(QUICK + "&timeout=0.05"), body);

    assertThat(waited.problem(503)).contains("time ran out");
    assertThat(waited.header("Retry-After")).isNotNull();
    assertThat(metric(WAITING)).isZero();
    assertThat(refusals("deadline")).isEqualTo(before + 2);
  }

  @Test
  void aNowcastIsCountedOnceInEachStage() {
    List<RequestStage> stages =
        List.of(RequestStage.QUEUE, RequestStage.DECODE, RequestStage.MOTION, RequestStage.WRITE);
    List<Double> before = stages.stream().map(this::count).toList();

    postJson(request("/nowcast?method=extrapolation"), json(1)).expect(200);

    assertThat(stages.stream().map(stage -> count(stage) - 1)).isEqualTo(before);
  }

  private double count(RequestStage stage) {
    return metric("echocast_stage_seconds_count{stage=\"" + stage.key() + "\"}");
  }

  private void holdAllHeapBut(long bytes) {
    long limit = (long) metric("echocast_queue_memory_limit_bytes{area=\"heap\"}");
    Ticket ticket = queue.join(Kind.OTHER);
    held.add(ticket);
    ticket.await(new MemoryEstimate(limit - bytes, 0), false, RequestClock.unlimited());
  }
}
