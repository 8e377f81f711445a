package io.echocast.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
}
