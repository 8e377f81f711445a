package io.echocast.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Requires;
import io.echocast.forecast.Extrapolation;
import io.echocast.grid.Field;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection.LonLat;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.io.InputReader;
import io.echocast.io.RadarIndex;
import io.echocast.io.format.ReadOptions;
import io.echocast.io.format.SourceFile;
import io.echocast.verification.Contingency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Real Swiss thunderstorms through a feed, a frame at a time, with their times moved up to now. */
class ReplayTest extends FeedClient {
  private static final Duration FIVE_MINUTES = Duration.ofMinutes(5);
  private static final int FRAMES = 16;

  // The stormiest part of the mosaic, since the whole takes long to forecast seven times.
  private static final int TOP = 192;
  private static final int LEFT = 416;
  private static final int SIDE = 128;

  @Test
  void anEventGivesNowcastsProductsAlertsAndSkill() {
    Grid grid;
    List<Frame> frames = new ArrayList<>();
    SourceFile event = SourceFile.of(Requires.shared("radar/validation/mch-20160711.nc"));
    try (RadarIndex index = InputReader.index(event, ReadOptions.DEFAULT)) {
      Grid whole = index.grid();
      grid =
          new Grid(
              whole.projection(), whole.x(LEFT), whole.y(TOP), whole.dx(), whole.dy(), SIDE, SIDE);
      for (int i = 0; i < FRAMES; i++) {
        Field dbz = crop(index.read(index.times().get(i)).dbz());
        frames.add(new Frame(now.minus(FIVE_MINUTES.multipliedBy(FRAMES - 1 - i)), dbz));
      }
    }
    float[] latest = frames.get(FRAMES - 1).dbz().values();
    int core =
        IntStream.range(0, latest.length)
            .filter(i -> latest[i] > 0)
            .reduce((a, b) -> latest[b] > latest[a] ? b : a)
            .orElseThrow();
    LonLat storm = grid.lonLat(core / grid.columns(), core % grid.columns());
    putAreas(
        square("storm", storm.lon() - 0.05, storm.lat() - 0.05, "{\"maxMmPerHour\": 20}"),
        square("sahara", 10, 25, "{\"maxMmPerHour\": 20}"));

    postJson(admin(feed + "/frames"), body(grid, frames.subList(0, 10))).expect(202);
    for (int i = 10; i < FRAMES; i++) {
      postJson(admin(feed + "/frames"), body(grid, frames.subList(i, i + 1))).expect(202);
    }
    JsonNode status = settled();

    assertThat(status.get("referenceTime").asString()).isEqualTo(now.toString());
    assertThat(status.get("problems")).isEmpty();
    assertThat(metrics("echocast_feed_runs_total")).singleElement().asString().endsWith(" 7.0");
    for (String product : List.of("reflectivity", "rain-rate", "accumulation", "probability")) {
      for (String format : List.of("json", "netcdf", "geotiff")) {
        String path = "/nowcast?leads=15&feed=%s&product=%s&format=%s";
        Reply reply = get(path.formatted(name, product, format)).expect(200);
        assertThat(reply.header("Nowcast-Stale")).isEqualTo("false");
      }
    }
    JsonNode point = get(feed + "/point?lat=" + storm.lat() + "&lon=" + storm.lon()).json();
    assertThat(point.at("/observed/12/dbz").asDouble()).isEqualTo(latest[core]);
    assertThat(point.at("/rain/starts").asString()).isEqualTo(now.toString());
    assertThat(get(feed + "/alerts").json().get("areas").findValuesAsString("status"))
        .containsExactly("alert", "unknown");

    // Only the first nowcast has been seen to its sixth lead, so that score can be made apart.
    JsonNode scores = status.at("/skill/scores");
    RadarSequence first = new RadarSequence(grid, FIVE_MINUTES, frames.subList(0, 10));
    Field moved = new Extrapolation().forecast(NowcastInput.of(first)).leads().get(5).values();
    assertThat(scores).hasSize(6 * 3);
    assertThat(scores.at("/15/extrapolation/csi").asDouble())
        .isCloseTo(Contingency.of(moved, frames.get(15).dbz(), 20).csi(), within(1e-9));
    assertThat(scores.at("/0/cases").asInt()).isEqualTo(6);
    assertThat(scores.at("/0/nowcast/csi").asDouble())
        .isGreaterThan(0.5)
        .isGreaterThan(scores.at("/15/nowcast/csi").asDouble());
  }

  private static Field crop(Field whole) {
    Field part = Field.filled(SIDE, SIDE, 0);
    for (int i = 0; i < SIDE * SIDE; i++) {
      part.values()[i] = whole.at(TOP + i / SIDE, LEFT + i % SIDE);
    }
    return part;
  }

  private static String body(Grid grid, List<Frame> frames) {
    return JSON.writeValueAsString(
        Map.of(
            "grid",
            Map.of(
                "crs",
                grid.projection().crs(),
                "x0",
                grid.x0(),
                "y0",
                grid.y0(),
                "dx",
                grid.dx(),
                "dy",
                grid.dy()),
            "radar",
            frames.stream().map(f -> Map.of("time", f.time(), "values", rows(f.dbz()))).toList()));
  }

  private static Float[][] rows(Field field) {
    Float[][] rows = new Float[field.rows()][field.columns()];
    for (int i = 0; i < field.values().length; i++) {
      float value = field.values()[i];
      rows[i / field.columns()][i % field.columns()] = Float.isNaN(value) ? null : value;
    }
    return rows;
  }
}
