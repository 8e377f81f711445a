package io.echocast.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.web.requests.OverloadTest;
import java.net.http.HttpRequest.BodyPublishers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessTest extends ServiceTest {
  @ParameterizedTest
  @CsvSource({
    "GET, /admin",
    "GET, /admin/models",
    "GET, /admin;a=b/models",
    "GET, /%61dmin/models",
    "POST, /feeds/a/frames",
    "POST, /feeds/../frames",
    "PUT, /feeds/a/areas",
    "DELETE, /feeds/a"
  })
  void guardedRoutesNeedTheToken(String method, String path) {
    Reply reply = send(request(path).method(method, BodyPublishers.noBody()));
    assertThat(reply.problem(401)).contains("echocast.admin-token");
    assertThat(reply.header("WWW-Authenticate")).isEqualTo("Bearer");
  }

  @Test
  void onlyTheRightTokenPasses() {
    send(request("/admin/nothing").header("Authorization", "Bearer " + TOKEN + "x")).problem(401);
    send(admin("/admin/nothing")).problem(404);
  }

  @Test
  void aPushTokenPushesToItsOwnFeedAlone() {
    String frames = OverloadTest.json(1);
    postJson(
            request("/feeds/pushed/frames").header("Authorization", "Bearer " + PUSH_TOKEN), frames)
        .expect(202);
    assertThat(
            postJson(
                    request("/feeds/other/frames").header("Authorization", "Bearer " + PUSH_TOKEN),
                    frames)
                .problem(403))
        .contains("push token for this feed");
    send(admin("/feeds/pushed").DELETE()).expect(204);
  }

  @Test
  void thePageHasAPolicyAndCanStillBeFramed() {
    Reply page = get("/").expect(200);
    assertThat(page.header("Content-Security-Policy"))
        .startsWith("default-src 'self'")
        .doesNotContain("unsafe");
    assertThat(page.header("X-Frame-Options")).isNull();
    assertThat(page.header("Set-Cookie")).isNull();
  }

  @Test
  void readingAFeedNeedsNoToken() {
    get("/feeds/none/nothing").problem(404);
  }

  @Test
  void aProblemIsJsonWhateverIsAccepted() {
    assertThat(send(request("/nothing").header("Accept", "image/tiff")).problem(404))
        .contains("/nothing");
  }

  @Test
  void onlyListedOriginsPassAPreflight() {
    assertThat(preflight("https://maps.example.org").header("Access-Control-Allow-Origin"))
        .isEqualTo("https://maps.example.org");
    preflight("https://other.example.org").expect(403);
  }

  @Test
  void probesAndMetricsAreOpen() {
    get("/actuator/health/liveness").expect(200);
    get("/actuator/health/readiness").expect(200);
    assertThat(get("/actuator/prometheus").expect(200).text()).contains("jvm_memory_used_bytes");
  }

  private Reply preflight(String origin) {
    return send(
        request("/admin/models")
            .header("Origin", origin)
            .header("Access-Control-Request-Method", "GET")
            .method("OPTIONS", BodyPublishers.noBody()));
  }
}
