package io.echocast.feeds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.grid.Frame;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import tools.jackson.databind.JsonNode;

class CellRoutesTest extends FeedClient {
  private static final Grid EQUATOR = new Grid(Projection.LAT_LON, 10, 0.15, 0.01, 0.01, 32, 64);

  @Test
  void aCellComesWithItsOutlineItsMotionAndItsTracks() {
    post(radar(EQUATOR, ring(-6, -1)));
    String id = get(feed + "/cells").json().at("/features/0/id").asString();
    post(radar(EQUATOR, ring(0, 0)));

    JsonNode reply = get(feed + "/cells").expect(200).json();
    assertThat(reply.get("type").asString()).isEqualTo("FeatureCollection");
    assertThat(reply.get("stale").asBoolean()).isFalse();
    assertThat(reply.findValuesAsString("kind")).containsExactly("cell", "track", "forecast");
    assertThat(reply.findValuesAsString("cell")).containsOnly(id);
    JsonNode cell = reply.at("/features/0/properties");
    assertThat(cell.get("lon").asDouble()).isEqualTo(10.3);
    assertThat(cell.get("lat").asDouble()).isZero();
    // 48 cells of 1.112 km squared, which move by two cells in six minutes.
    assertThat(cell.get("areaKm2").asDouble()).isEqualTo(59.3);
    assertThat(cell.get("kmPerHour").asDouble()).isEqualTo(22.2);
    assertThat(cell.get("bearing").asDouble()).isEqualTo(90);
    JsonNode rings = reply.at("/features/0/geometry/coordinates");
    assertThat(clockwiseArea(rings.get(0))).isCloseTo(-49e-4, within(1e-9));
    assertThat(clockwiseArea(rings.get(1))).isCloseTo(1e-4, within(1e-9));
    assertThat(reply.at("/features/1/geometry/coordinates/0/0").asDouble()).isEqualTo(10.18);
    assertThat(reply.at("/features/2/geometry/coordinates/4/0").asDouble()).isEqualTo(10.5);
    assertThat(reply.at("/features/2/properties/times/4").asString())
        .isEqualTo(now.plusSeconds(3600).toString());
  }

  @Test
  void aFeedWithNoNowcastDoesNotClaimToHaveNoStorms() {
    putAreas();
    get(feed + "/cells").expect(409);
  }

  /** A square of 7 x 7 cells with a hole in the middle, which is at column 30 now. */
  private List<Frame> ring(int first, int last) {
    Blobs.Pattern ring =
        (r, c) -> {
          double out = Math.max(Math.abs(r - 15), Math.abs(c - 30));
          return out > 3 ? 0 : out == 0 ? 25 : 40;
        };
    return IntStream.rangeClosed(first, last)
        .mapToObj(
            k ->
                new Frame(
                    now.plus(STEP.multipliedBy(k)), Blobs.moving(32, 64, ring, 0, 2).apply(k)))
        .toList();
  }

  private static double clockwiseArea(JsonNode ring) {
    return Area.ofRingSigned(
        ring.values().stream()
            .map(place -> new Coordinate(place.get(0).asDouble(), place.get(1).asDouble()))
            .toArray(Coordinate[]::new));
  }
}
