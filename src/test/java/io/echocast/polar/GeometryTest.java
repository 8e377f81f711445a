package io.echocast.polar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.polar.Sweep.GateLayout;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GeometryTest {
  static final Site SITE = new Site("test", 50, 5, 200);

  /** 360 rays, centred on whole degrees, of gates centred on whole kilometres from 0. */
  static Sweep sweep(double elevation, int gates, DoubleBinaryOperator ofRayAndGate) {
    float[][] rays = new float[360][gates];
    for (int i = 0; i < 360 * gates; i++) {
      int ray = i / gates;
      rays[ray][i % gates] = (float) ofRayAndGate.applyAsDouble(ray, i % gates);
    }
    return new Sweep(
        elevation,
        new GateLayout(0, 1000, gates),
        IntStream.range(0, 360).asDoubleStream().toArray(),
        rays);
  }

  static Volume volume(Sweep... reflectivity) {
    return new Volume(SITE, 1, List.of(reflectivity), List.of());
  }

  /** By hand, h = r sin e + (r cos e)^2 / 2R with R = 8494.67 km, which is good to a few metres. */
  @Test
  void beamHeights() {
    assertThat(Beam.height(100_000, 0)).isCloseTo(588.6, within(0.5));
    assertThat(Beam.height(100_000, 0.5)).isCloseTo(872.7 + 588.6, within(1.0));
    assertThat(Beam.height(230_000, 0.5)).isCloseTo(2007.1 + 3113.5, within(2.0));
    assertThat(Beam.height(50_000, 10)).isCloseTo(8682.4 + 142.7, within(1.0));
    // 50 km x cos 10 degrees, shrunk to the ground by R / (R + h).
    assertThat(Beam.distance(50_000, 10)).isCloseTo(49_240.4 * 0.998962, within(1.0));
    assertThat(Beam.range(49_189.3, 10)).isCloseTo(50_000, within(1.0));
    assertThat(Beam.elevation(49_189.3, 8825)).isCloseTo(10, within(0.001));
    assertThat(Beam.distanceAtHeight(588.6, 0)).isCloseTo(100_000, within(20.0));
  }

  @Test
  void aCappiIsLinearInRangeAzimuthAndElevation() {
    Volume volume =
        volume(
            sweep(0.5, 150, (ray, gate) -> 10 + 0.1 * gate + 0.05 * ray),
            sweep(1.5, 150, (ray, gate) -> 30 + 0.1 * gate + 0.05 * ray));
    // At 100.5 km and 0.75 degrees the beam is 1315.5 + 594.4 m above the antenna, 100.47 km away.
    assertThat(new Cappi(volume, 200 + 1909.9).applyAsDouble(100_471, 40.5))
        .isCloseTo(15 + 10.05 + 2.025, within(0.02));
  }

  @Test
  void aCappiHasNoDataAboveOrBelowAllBeamsOrBeyondRange() {
    Cappi cappi =
        new Cappi(volume(sweep(0.5, 250, (r, g) -> 0), sweep(1.5, 250, (r, g) -> 0)), 2200);

    // 2000 m above the antenna is at 2.1 degrees at 50 km, and at -0.1 degrees at 200 km.
    assertThat(cappi.applyAsDouble(50_000, 0)).isNaN();
    assertThat(cappi.applyAsDouble(60_000, 0)).isZero();
    assertThat(cappi.applyAsDouble(170_000, 0)).isZero();
    assertThat(cappi.applyAsDouble(200_000, 0)).isNaN();
    assertThat(new Cappi(volume(sweep(0.5, 90, (r, g) -> 0)), 1700).applyAsDouble(100_000, 0))
        .isNaN();
  }

  @Test
  void aBeamAboveTheRainDoesNotMakeAPlaceDry() {
    ColumnMaximum column =
        new ColumnMaximum(
            volume(
                sweep(0.5, 460, (ray, gate) -> ray < 180 ? Double.NaN : 0),
                sweep(6, 200, (ray, gate) -> ray < 90 ? 25 : 0)));

    // Behind the blocked sector, the lower edge of the upper beam passes 3 km at 30.6 km.
    assertThat(column.applyAsDouble(29_000, 135)).isZero();
    assertThat(column.applyAsDouble(32_000, 135)).isNaN();
    assertThat(column.applyAsDouble(100_000, 45)).isEqualTo(25);
    // That of the lower beam passes 6 km at 319 km.
    assertThat(column.applyAsDouble(315_000, 270)).isZero();
    assertThat(column.applyAsDouble(325_000, 270)).isNaN();
  }

  @Test
  void raysAreInterpolatedAcrossNorthButNotAcrossAGap() {
    Sweep sector =
        new Sweep(
            0.5,
            new GateLayout(500, 1000, 1),
            new double[] {0.5, 1.5, 358.5, -0.5},
            new float[][] {{20}, {20}, {10}, {10}});

    assertThat(sector.sample(0, 500)).isEqualTo(15);
    assertThat(sector.sample(360, 500)).isEqualTo(15);
    assertThat(sector.sample(1.9, 500)).isEqualTo(20);
    assertThat(sector.sample(2.1, 500)).isNaN();
  }
}
