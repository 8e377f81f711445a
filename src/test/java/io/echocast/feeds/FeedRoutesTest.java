package io.echocast.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.simulation.SimulatedStorm;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FeedRoutesTest extends FeedClient {

  @Test
  void framesInAnyOrderGiveTheNowcastOfAOneOffPost() throws IOException {
    SimulatedStorm storm = stormAt(9);
    Part fields = nwp(storm.nwp(0, 10));
    post(fields);
    for (int frame : new int[] {0, 1, 2, 4, 5, 3, 9, 6, 8}) {
      post(storm.frames(frame, 1));
    }
    Reply gappy = get("/nowcast?feed=" + name).expect(200);

    assertThat(outcome(post(storm.frames(7, 1)))).isEqualTo("late");

    Reply whole = get("/nowcast?feed=" + name).expect(200);
    Reply once = postFiles(request("/nowcast"), radar(GRID, storm.frames(0, 10)), fields);
    assertThat(whole.json().get("forecasts")).isEqualTo(once.expect(200).json().get("forecasts"));
    assertThat(whole.json().get("nwp")).isEqualTo(once.json().get("nwp"));
    assertThat(whole.header("ETag")).isNotEqualTo(gappy.header("ETag"));
    assertThat(whole.header("Nowcast-Stale")).isEqualTo("false");
    assertThat(whole.json().get("referenceTime").asString()).isEqualTo(now.toString());
  }

  @Test
  void readersAndRepeatedFramesMakeNoFurtherNowcast() {
    post(even(30, -2, 0));
    String path = "/nowcast?feed=" + name;
    String tag = get(path).expect(200).header("ETag");

    assertThat(outcome(post(even(30, 0, 0)))).isEqualTo("repeated");
    Reply unchanged = send(request(path).header("If-None-Match", tag)).expect(304);
    assertThat(unchanged.header("Nowcast-Age")).isNotNull();
    send(request(path + "&product=rain-rate").header("If-None-Match", tag)).expect(200);
    assertThat(metrics("echocast_feed_runs_total")).singleElement().asString().endsWith(" 1.0");

    assertThat(outcome(post(even(35, 0, 0)))).isEqualTo("replaced");
    JsonNode corrected = send(request(path).header("If-None-Match", tag)).expect(200).json();
    assertThat(corrected.at("/forecasts/0/values/16/24").asDouble()).isEqualTo(35);
  }

  @Test
  void oldRadarIsMarkedStaleInEveryReply() {
    post(even(30, -12, -10));

    for (String path :
        List.of(
            "/nowcast?feed=" + name,
            feed,
            feed + "/point?lat=38.6&lon=116.3",
            feed + "/areas",
            feed + "/cells",
            feed + "/alerts")) {
      Reply reply = get(path).expect(200);
      assertThat(reply.header("Nowcast-Stale")).as(path).isEqualTo("true");
      assertThat(reply.json().get("stale").asBoolean()).as(path).isTrue();
      assertThat(reply.json().get("ageSeconds").asLong()).as(path).isBetween(3600L, 4200L);
    }
    assertThat(get("/nowcast?format=geotiff&feed=" + name).warnings().get(0)).contains("stale");
    assertThat(metrics("echocast_feed_stale")).singleElement().asString().endsWith(" 1.0");
  }

  @Test
  void aPointHasItsPastHourBeyondTheTenInputFrames() {
    post(even(40, -14, 0));

    JsonNode point = get(feed + "/point?lat=38.6&lon=116.3&method=persistence").expect(200).json();

    assertThat(point.get("method").asString()).isEqualTo("persistence");
    assertThat(point.get("observed")).hasSize(11);
    // (10^4 / 200)^(1 / 1.6) = 11.53 mm/h for two hours.
    assertThat(point.at("/forecasts/19/mm").asDouble()).isCloseTo(23.06, within(0.02));
    assertThat(get(feed + "/point?lat=10&lon=10").json().get("covered").asBoolean()).isFalse();
  }

  @Test
  void retentionIsBounded() {
    post(even(20, -80, -70));
    post(even(20, -12, -10));

    assertThat(settled().get("frames").asInt()).as("six hours back from -10").isEqualTo(4);
    JsonNode receipt = post(even(20, -75, -75));
    assertThat(outcome(receipt)).isEqualTo("expired");
    assertThat(receipt.get("warnings").toString()).contains("echocast.feeds.retention");
  }

  @Test
  void aFrameThatMakesNoNowcastLeavesTheOldOneAndSaysSo() {
    post(even(20, -22, -20));
    post(even(20, 0, 0));

    Reply reply = get("/nowcast?feed=" + name).expect(200);

    assertThat(reply.header("Nowcast-Stale")).isEqualTo("true");
    assertThat(reply.warnings()).anyMatch(text -> text.contains(now + " made no nowcast"));
    post(even(20, 1, 1));
    assertThat(settled().get("stale").asBoolean()).isFalse();
    assertThat(settled().get("problems")).isEmpty();
  }

  @Test
  void badFramesAreRefusedAndChangeNothing() {
    String frames = feed + "/frames";
    assertThat(postFiles(admin(frames), new Part("radar", "x.nc", new byte[99])).problem(400))
        .contains("x.nc");
    assertThat(postFiles(admin(frames), radar(GRID, even(20, 80, 80))).problem(400))
        .contains("future", "timezone");
    get(feed).problem(404);

    post(even(20, -2, -1));
    Part smaller = radar(SimulatedStorm.grid(8, 8), List.of(new Frame(now, Field.filled(8, 8, 0))));

    assertThat(postFiles(admin(frames), smaller).problem(409)).contains("scan.nc", "grid");
    assertThat(settled().get("frames").asInt()).isEqualTo(2);
    assertThat(postFiles(admin("/feeds/.hidden/frames"), smaller).problem(400)).contains("name");
    assertThat(get("/nowcast").problem(400)).contains("feed=");
    assertThat(get("/nowcast?model=other&feed=" + name).problem(400)).contains("other");
  }

  @Test
  void jsonBodiesMayHoldFramesOrFieldsAlone() {
    String grid =
        "\"grid\": {\"crs\": \"EPSG:4326\", \"x0\": 5, \"y0\": 50, \"dx\": 0.1, \"dy\": 0.1}";
    String values = "[[50, 50], [50, 50]]";
    String fields =
        "{\"nwp\": {%s, \"fields\": [{\"time\": \"%s\", \"rh\": %s}]}}"
            .formatted(grid, now, values);
    String frame =
        "{%s, \"radar\": [{\"time\": \"%s\", \"values\": %s}]}".formatted(grid, now, values);

    JsonNode receipt = postJson(admin(feed + "/frames"), fields).expect(202).json();

    assertThat(receipt.at("/nwp/0/variable").asString()).isEqualTo("rh");
    assertThat(get("/nowcast?feed=" + name).problem(409)).contains("Post radar frames");
    assertThat(outcome(postJson(admin(feed + "/frames"), frame).expect(202).json()))
        .isEqualTo("new");
    assertThat(get("/nowcast?feed=" + name).problem(409)).contains("needs 2");
  }

  @Test
  void observationsScoreEarlierNowcastsAndADeletedFeedLeavesNoMetrics() {
    post(even(32, -5, -3));
    Frame half = even(32, -2, -2).get(0);
    Arrays.fill(half.dbz().values(), 0, 16 * 48, 22);
    Arrays.fill(half.dbz().values(), 28 * 48, 32 * 48, Float.NaN);
    post(List.of(half));

    JsonNode scores = settled().at("/skill/scores");

    // 32 dBZ was forecast for the 28 observed rows, and 12 of them reach 30.
    assertThat(scores).hasSize(3);
    assertThat(scores.at("/0/nowcast/csi").asDouble()).isEqualTo(1);
    assertThat(scores.at("/1/extrapolation/csi").asDouble()).isEqualTo(12 / 28.0);
    assertThat(scores.at("/1/leadMinutes").asDouble()).isEqualTo(6);
    assertThat(scores.at("/2/nowcast/csi").isNull()).isTrue();
    assertThat(metrics("echocast_feed_skill"))
        .anyMatch(
            line ->
                line.endsWith(
                    "forecast=\"extrapolation\",lead_minutes=\"6\",score=\"csi\",threshold=\"30 dBZ\"} "
                        + 12 / 28.0))
        .noneMatch(line -> line.contains("35 dBZ"));
    assertThat(get("/feeds").json().findValuesAsString("name")).contains(name);

    send(admin(feed).DELETE()).expect(204);
    assertThat(metrics("echocast_feed")).isEmpty();
    get("/nowcast?feed=" + name).problem(404);
  }

  private static String outcome(JsonNode receipt) {
    return receipt.at("/radar/0/outcome").asString();
  }
}
