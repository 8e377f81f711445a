package io.echocast.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.Filter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

/**
 * The rules alone, with reads closed. {@code AccessTest} tries the defaults on the whole service.
 */
class AccessRulesTest {
  private final WebApplicationContextRunner closed =
      new WebApplicationContextRunner()
          .withUserConfiguration(Settings.class, AccessRules.class)
          .withPropertyValues("echocast.admin-token=boss")
          .withInitializer(
              context ->
                  context
                      .getEnvironment()
                      .getPropertySources()
                      .addLast(
                          new SystemEnvironmentPropertySource(
                              "chart-systemEnvironment",
                              Map.of(
                                  "ECHOCAST_ACCESS_CLOSE_READS", "true",
                                  "ECHOCAST_ACCESS_READ_TOKENS", "first,reader",
                                  "ECHOCAST_ACCESS_PUSH_T0_TOKEN", "pusher",
                                  "ECHOCAST_ACCESS_PUSH_T0_FEEDS", "north,east"))));

  @EnableConfigurationProperties(AccessSettings.class)
  static class Settings {}

  @Test
  void eachTokenAllowsOnlyItsOwnRoutes() {
    // The statuses with no token, a wrong one, the read token, the push token and the admin token.
    String table =
        """
        GET /actuator/health/readiness    200 200 200 200 200
        GET /actuator/prometheus          401 401 200 403 200
        GET /                             401 401 200 403 200
        GET /page/feeds/north             401 401 200 403 200
        POST /nowcast                     401 401 200 403 200
        GET /feeds/north/events           401 401 200 403 200
        POST /feeds/north/frames          401 401 403 200 200
        POST /feeds/east/frames           401 401 403 200 200
        POST /feeds/North/frames          401 401 403 403 200
        POST /feeds/south;north/frames    401 401 403 403 200
        PUT /feeds/north/areas            401 401 403 403 200
        DELETE /feeds/north               401 401 403 403 200
        GET /feeds/north/webhooks         401 401 403 403 200
        GET /feeds/north/%77ebhooks;a/1   401 401 403 403 200
        GET /admin/models                 401 401 403 403 200
        """;
    closed.run(
        context -> {
          for (String row : table.lines().toList()) {
            List<String> words = List.of(row.split(" +"));
            List<String> statuses = new ArrayList<>();
            for (String token : List.of("", "wrong", "reader", "pusher", "boss")) {
              statuses.add(
                  "" + send(context, words.get(0), words.get(1), "Bearer " + token).getStatus());
            }
            assertThat(statuses).as(row).isEqualTo(words.subList(2, 7));
          }
        });
  }

  @Test
  void aBrowsersPasswordOnlyEverReads() {
    closed.run(
        context -> {
          assertThat(send(context, "GET", "/", "Basic ???").getHeaders("WWW-Authenticate"))
              .containsExactly("Bearer", "Basic realm=\"Echocast\"");
          assertThat(send(context, "GET", "/", basic("reader")).getStatus()).isEqualTo(200);
          assertThat(send(context, "DELETE", "/feeds/north", basic("boss")).getStatus())
              .isEqualTo(403);
          assertThat(send(context, "POST", "/feeds/north/frames", basic("pusher")).getStatus())
              .isEqualTo(401);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "echocast.access.read-tokens=boss, is the same token as echocast.admin-token",
    "echocast.access.push.a.token=x, echocast.access.push.a.feeds must name",
    "echocast.access.push.a.feeds=x, echocast.access.push.a.token is empty",
  })
  void aWrongSettingStopsTheStart(String setting, String cause) {
    closed
        .withPropertyValues(setting)
        .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining(cause));
  }

  @ParameterizedTest
  @CsvSource({
    "https://tiles.example.org:8443/{z}/{x}/{y}.png?key=secret, data: https://tiles.example.org:8443",
    "https://tile-{s}.example.org/{z}/{x}/{y}.png, data: https://*.example.org",
    "/tiles/{z}/{x}/{y}.png, data:",
    "'', data:",
  })
  void thePageMayLoadImagesFromItsTileServerAlone(String tiles, String sources) {
    MockHttpServletRequest request = new MockHttpServletRequest("GET", "/");
    request.setServletPath("/");
    MockHttpServletResponse response = new MockHttpServletResponse();
    new ContentSecurityPolicy(tiles).writeHeaders(request, response);
    assertThat(response.getHeader("Content-Security-Policy"))
        .endsWith("img-src 'self' " + sources)
        .doesNotContain("unsafe");
  }

  private static String basic(String password) {
    return "Basic "
        + Base64.getEncoder()
            .encodeToString(("anyone:" + password).getBytes(StandardCharsets.UTF_8));
  }

  private static MockHttpServletResponse send(
      ApplicationContext context, String method, String path, String authorization)
      throws Exception {
    MockHttpServletRequest request = new MockHttpServletRequest(method, path);
    request.addHeader("Authorization", authorization);
    MockHttpServletResponse response = new MockHttpServletResponse();
    context
        .getBean("springSecurityFilterChain", Filter.class)
        .doFilter(request, response, new MockFilterChain());
    return response;
  }
}
