package io.echocast.feeds.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.feeds.FeedClient;
import io.echocast.grid.Frame;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** With under ten frames a feed extrapolates, so even rain stays as it is: 40 dBZ is 11.53 mm/h. */
class AlertRoutesTest extends FeedClient {
  private static final String TOWN = square("town", 116.25, 38.55, "{\"meanMmPerHour\": 10}");

  @Test
  void anAlertSaysWhenItsThresholdIsPassedAndKeepsItsId() {
    putAreas(square("town", 116.25, 38.55, "{\"meanMm\": [2, 10, 100]}"));
    post(even(40, -3, -1));

    JsonNode first = alerts().get("alerts");
    post(even(40, 0, 0));
    JsonNode second = alerts().get("alerts");

    // 1.153 mm a step: 2 mm have fallen, and 10 mm take nine steps from the first frame.
    assertThat(first).hasSize(2);
    assertThat(first.at("/0/observed").asBoolean()).isTrue();
    assertThat(first.at("/1/observed").asBoolean()).isFalse();
    assertThat(first.at("/1/passedAt").asString()).isEqualTo(now.plusSeconds(6 * 360).toString());
    assertThat(first.at("/1/peak").asDouble()).isCloseTo(22 * 1.153, within(0.05));
    assertThat(second.findValues("id")).isEqualTo(first.findValues("id")).doesNotHaveDuplicates();
    assertThat(second.at("/1/referenceTime").asString()).isEqualTo(now.toString());
    assertThat(alerts().get("status").asString()).isEqualTo("alert");
  }

  @Test
  void onlyACoveredCatchmentWithItsPastIsClear() {
    JsonNode before =
        putAreas(
            TOWN,
            square("abroad", 10, 50, "{\"maxMmPerHour\": 1}"),
            square("border", 116.05, 38.55, "{\"maxMmPerHour\": 1}"),
            square("river", 116.25, 38.55, "{\"meanMm\": 5}"));
    assertThat(before.findValuesAsString("status")).containsOnly("unknown");

    post(even(0, -3, -1));
    assertThat(alerts().get("areas").findValuesAsString("status"))
        .containsExactly("clear", "unknown", "unknown", "unknown");
    assertThat(alerts().at("/areas/3/reason").asString()).contains("12 of the past 60 minutes");
    assertThat(alerts().get("status").asString()).isEqualTo("unknown");

    post(even(0, -11, 0));
    JsonNode areas = get(feed + "/areas").json();
    assertThat(areas.at("/features/3/properties/status").asString()).isEqualTo("clear");
    assertThat(areas.at("/features/2/properties/rain/uncoveredShare").asDouble())
        .isCloseTo(0.45, within(0.01));
    assertThat(areas.at("/features/0/type").asString()).isEqualTo("Feature");
  }

  @Test
  void aStaleFeedKnowsNothingButKeepsItsAlerts() {
    putAreas(TOWN, square("hill", 116.25, 38.55, "{\"maxMmPerHour\": 50}"));
    post(even(40, -12, -10));

    assertThat(alerts().findValuesAsString("status")).containsOnly("unknown");
    assertThat(alerts().get("alerts")).hasSize(1);
  }

  @Test
  void aStaleRunEndsNoAlert() {
    putAreas(TOWN);
    post(even(40, -20, -19));
    post(even(20, -18, -18));
    post(even(20, -17, -12));

    assertThat(alerts().get("alerts")).hasSize(1);
  }

  @Test
  void losingCoverageDoesNotEndAnAlert() {
    putAreas(TOWN);
    post(even(40, -3, -1));
    JsonNode raised = alerts().get("alerts");
    Frame blind = even(40, 0, 0).get(0);
    Arrays.fill(blind.dbz().values(), 10 * 48, 24 * 48, Float.NaN);

    post(List.of(blind));

    assertThat(alerts().at("/areas/0/status").asString()).isEqualTo("unknown");
    assertThat(alerts().get("alerts")).hasSize(1).isEqualTo(raised);
  }

  @Test
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void eventsAnnounceRunsAndEachAlertOnce() throws Exception {
    putAreas(TOWN);
    var response =
        HTTP.send(request(feed + "/events").build(), HttpResponse.BodyHandlers.ofLines());
    try (Stream<String> body = response.body()) {
      Iterator<String> lines = body.filter(line -> line.matches("(event|data):.*")).iterator();
      assertThat(next(lines, "status").get("status").asString()).isEqualTo("unknown");

      post(even(40, -7, -6));
      post(even(33, -5, -5));
      // The hold time of 30 minutes has passed.
      post(even(33, -4, 0));

      assertThat(next(lines, "run").get("alerts").asInt()).isEqualTo(1);
      JsonNode alert = next(lines, "alert").get("alert");
      assertThat(alert.get("area").asString()).isEqualTo("town");
      next(lines, "run");
      assertThat(next(lines, "run").get("referenceTime").asString()).isEqualTo(now.toString());
      assertThat(next(lines, "alert-ended").at("/alert/id")).isEqualTo(alert.get("id"));
      send(admin(feed).DELETE()).expect(204);
      assertThat(lines.hasNext()).as("deleting the feed ends the stream").isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "{\"mm\": 5}", "{\"meanMm\": \"five\"}", "{\"maxMm\": [5, -1]}"})
  void badThresholdsAreRefusedAndTheOldAreasStay(String thresholds) {
    putAreas(TOWN);
    String bad = collection(square("marsh", 116.2, 38.5, thresholds));

    assertThat(sendJson("PUT", admin(feed + "/areas"), bad).problem(400)).contains("marsh");
    assertThat(alerts().findValuesAsString("name")).containsExactly("town");
  }

  private static JsonNode next(Iterator<String> lines, String event) {
    assertThat(lines.next()).isEqualTo("event:" + event);
    return JSON.readTree(lines.next().substring("data:".length()));
  }

  private JsonNode alerts() {
    return get(feed + "/alerts").expect(200).json();
  }
}
