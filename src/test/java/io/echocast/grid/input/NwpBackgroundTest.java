package io.echocast.grid.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Field;
import io.echocast.grid.Grid;
import io.echocast.grid.Projection;
import io.echocast.grid.Projection.LonLat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Pairing and regridding of NWP fields. */
class NwpBackgroundTest {
  private static final Grid RADAR = new Grid(Projection.LAT_LON, 116.1, 38.7, 0.01, 0.01, 50, 60);
  private static final Grid MODEL = new Grid(Projection.LAT_LON, 116, 39, 1, 1, 2, 2);
  private static final List<Instant> FRAMES = minutes(546, 6, 10);

  private final List<String> warnings = new ArrayList<>();

  @Test
  void theTenLatestFieldsArePairedInOrder() {
    assertThat(NwpPairing.choose(minutes(400, 10, 30), FRAMES)).isEqualTo(minutes(510, 10, 10));
  }

  @Test
  void hourlyFieldsGoToTheFramesNearestThem() {
    assertThat(NwpPairing.choose(minutes(0, 60, 24), FRAMES))
        .map(time -> time.getEpochSecond() / 60)
        .containsExactly(540L, 540L, 540L, 540L, 540L, 600L, 600L, 600L, 600L, 600L);
  }

  @Test
  void regriddingIsBilinear() {
    NwpBackground background =
        pair(
            new NwpField(
                NwpVariable.RH,
                0,
                FRAMES.get(9),
                MODEL,
                new Field(2, 2, new float[] {10, 20, 50, 100})));
    // 116.5 E, 38.6 N: 15 along the north row, 75 along the south one, and 0.4 of the way.
    assertThat(background.regrid(NwpVariable.RH, 0, 0, RADAR).at(10, 40))
        .isCloseTo(39, within(0.01f));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aGlobalGridHasNoSeam() {
    Grid globe = new Grid(Projection.LAT_LON, 0, 90, 90, 180, 2, 4);
    NwpField field =
        new NwpField(
            NwpVariable.RH,
            0,
            FRAMES.get(9),
            globe,
            new Field(2, 4, new float[] {10, 0, 0, 100, 10, 0, 0, 100}));
    Grid channel = new Grid(Projection.LAT_LON, -9, 50, 0.05, 0.05, 1, 361);
    Field rh =
        NwpBackground.pair(channel, FRAMES, List.of(field), warnings::add)
            .regrid(NwpVariable.RH, 0, 0, channel);
    assertThat(new float[] {rh.at(0, 0), rh.at(0, 180), rh.at(0, 360)})
        .containsExactly(new float[] {19, 10, 9}, within(0.01f));
  }

  @Test
  void windIsTurnedToTheTargetsAxes() {
    // 30 degrees east of a polar map's meridian, north points 30 degrees left of up.
    Projection polar = Projection.of("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=86.5 +R=6371000");
    Projection.Point place = polar.fromLonLat(new LonLat(116.5, 38.5));
    Grid target = new Grid(polar, place.x() - 3000, place.y() + 3000, 1000, 1000, 9, 9);
    NwpBackground background =
        pair(field(NwpVariable.U, 600, MODEL, 0), field(NwpVariable.V, 600, MODEL, 10));
    assertThat(background.regrid(NwpVariable.U, 0, 9, target).at(3, 3))
        .isCloseTo(-5, within(0.01f));
    assertThat(background.regrid(NwpVariable.V, 0, 9, target).at(3, 3))
        .isCloseTo(8.66f, within(0.01f));
  }

  @Test
  void whatCannotBeUsedIsLeftOutWithItsReason() {
    Grid elsewhere = new Grid(Projection.LAT_LON, 10, 50, 1, 1, 2, 2);
    Map<String, NwpField> faults =
        Map.of(
            "stale",
            field(NwpVariable.RH, 400, MODEL, 50),
            "Beijing",
            field(NwpVariable.RH, 120, MODEL, 50),
            "overlap",
            field(NwpVariable.RH, 600, elsewhere, 50),
            "together",
            field(NwpVariable.U, 600, MODEL, 5));
    faults.forEach(
        (reason, field) -> {
          warnings.clear();
          NwpBackground background = pair(field);
          assertThat(background.layers()).isEmpty();
          assertThat(background.omissions()).singleElement().asString().contains(reason);
          assertThat(warnings).singleElement().asString().contains("left out", reason);
        });
  }

  private NwpBackground pair(NwpField... fields) {
    return NwpBackground.pair(RADAR, FRAMES, List.of(fields), warnings::add);
  }

  private static NwpField field(NwpVariable variable, int minute, Grid grid, float value) {
    return new NwpField(
        variable, 0, Instant.ofEpochSecond(60L * minute), grid, Field.filled(2, 2, value));
  }

  private static List<Instant> minutes(int first, int step, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> Instant.ofEpochSecond(60L * (first + k * step)))
        .toList();
  }
}
