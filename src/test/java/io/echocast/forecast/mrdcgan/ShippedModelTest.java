package io.echocast.forecast.mrdcgan;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.Blobs;
import io.echocast.forecast.methods.Methods;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import io.echocast.nets.Model;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** What the shipped weights must make of skies whose future is known. */
class ShippedModelTest {
  private static final Model MODEL = Model.bundled("mr-dcgan-radar");
  private static final Blobs.Pattern SHOWERS = Blobs.showers(5);

  private static List<Lead> forecast(IntFunction<Field> frames) {
    return Methods.forModel(MODEL).forecast(Blobs.input(frames)).leads();
  }

  @AfterAll
  static void close() {
    MODEL.close();
  }

  @Test
  void drizzleStaysLight() {
    Blobs.Pattern drizzle = (r, c) -> 6 + Math.min(6, SHOWERS.at(r, c) / 4);
    assertThat(forecast(Blobs.moving(128, 128, drizzle, 1, 3)).subList(0, 5))
        .allSatisfy(lead -> assertThat(Blobs.max(lead.values())).isLessThan(18));
  }

  @Test
  void clutterStaysInPlaceWhileRainPassesIt() {
    Field fifth =
        forecast(
                k ->
                    Blobs.field(
                        128,
                        160,
                        (r, c) ->
                            Math.hypot(r - 64, c - 60) < 5 ? 50 : SHOWERS.at(r, c - 4 * k) / 2))
            .get(4)
            .values();
    assertThat(fifth.at(64, 60)).isGreaterThan(38);
    // Five steps at 4 columns would have taken its 50 dBZ to column 80, into rain of under 30.
    assertThat(IntStream.range(70, 90).mapToObj(column -> fifth.at(64, column)))
        .allMatch(dbz -> dbz < 35);
  }
}
