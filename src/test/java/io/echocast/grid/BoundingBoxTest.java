package io.echocast.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.echocast.products.WebMercator;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class BoundingBoxTest {
  /** Whole degrees from 175 east to 175 west, and from 10 to 20 south. */
  private static final Grid FIJI = new Grid(Projection.LAT_LON, 175.5, -10.5, 1, 1, 10, 10);

  @Test
  void aBoxMayCrossTheDateLine() {
    assertThat(BoundingBox.parse("178,-14,-177,-12").window(FIJI))
        .isEqualTo(new GridWindow(2, 3, 2, 5));
    assertThat(BoundingBox.parse("-178,-14,-170,0").window(FIJI))
        .isEqualTo(new GridWindow(0, 7, 4, 3));
    assertThatThrownBy(() -> BoundingBox.parse("-5,-14,5,-12").window(FIJI))
        .isInstanceOf(InputException.class);
  }

  @Test
  void longitudesUpTo360GetTheUsualNumbers() {
    assertThat(BoundingBox.of(new Grid(Projection.LAT_LON, 260.5, 39.5, 1, 1, 10, 10)))
        .isEqualTo(new BoundingBox(-100, 30, -90, 40));
  }

  @Test
  void aGridOverThePoleHasEveryLongitude() {
    Projection polar = Projection.of("+proj=stere +lat_0=90 +lon_0=0 +R=6371000");
    BoundingBox box = BoundingBox.of(new Grid(polar, -400_000, 300_000, 10_000, 10_000, 100, 100));
    assertThat(box.north()).isEqualTo(90);
    assertThat(box.east() - box.west()).isBetween(359.999, 360.001);
  }

  @Test
  void theWebMapStretchesTheNorth() {
    // 30 north lies at 0.549 of Mercator's y and 60 at 1.317, so 583 of 1000 pixels from the top.
    Grid grid = new Grid(Projection.LAT_LON, 0.5, 59.5, 1, 1, 60, 10);
    Field field = Field.filled(60, 10, 0);
    Arrays.fill(field.values(), 0, 300, 1);
    Field picture = new WebMercator(grid, 1000).draw(field);
    assertThat(picture.rows()).isEqualTo(1000);
    assertThat(picture.at(581, 50)).isGreaterThan(0.5f);
    assertThat(picture.at(584, 50)).isLessThan(0.5f);
  }
}
