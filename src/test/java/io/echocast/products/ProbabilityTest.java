package io.echocast.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.forecast.Persistence;
import io.echocast.grid.BlockChances;
import io.echocast.grid.Field;
import io.echocast.grid.Lead;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class ProbabilityTest {
  static final List<Probability> SHIPPED =
      ProbabilityCalibrations.bundled().methods().stream()
          .filter(fit -> !fit.needsChances())
          .toList();

  private static final int SIDE = 160;
  private static final double KM = 1000;

  @Test
  void theFitRecoversKnownChances() {
    // Echo that is forecast comes 7 times in 10, and where none is forecast, once in 10.
    Random random = new Random(5);
    ProbabilityFit fit = new ProbabilityFit();
    for (int repeat = 0; repeat < 3; repeat++) {
      fit.add(lead(30, cell -> 60), field(cell -> random.nextDouble() < 0.7 ? 60 : 0), KM);
      fit.add(lead(30, cell -> 0), field(cell -> random.nextDouble() < 0.1 ? 60 : 0), KM);
    }
    Probability fitted = fit.solve("test", null);
    assertThat(middle(fitted, lead(30, cell -> 60), 30)).isCloseTo(0.7f, within(0.02f));
    assertThat(middle(fitted, lead(30, cell -> 0), 30)).isCloseTo(0.1f, within(0.02f));
  }

  @Test
  void theFitLearnsToTrustChancesThatAreTrue() {
    Random random = new Random(5);
    ProbabilityFit fit = new ProbabilityFit();
    for (float chance : new float[] {0.05f, 0.2f, 0.5f, 0.9f}) {
      fit.add(withChance(chance), field(cell -> random.nextDouble() < chance ? 60 : 0), KM);
    }
    Probability fitted = fit.solve("test", null);

    assertThat(fitted.needsChances()).isTrue();
    assertThat(middle(fitted, withChance(0.35f), 30)).isCloseTo(0.35f, within(0.02f));
  }

  @Test
  void aNowcastWithoutChancesNeverGetsAFitThatNeedsThem() {
    double[] coefficients = new double[NeighbourhoodPredictors.PREDICTORS * Probability.TERMS];
    Probability plain = new Probability("extrapolation", null, coefficients.clone());
    Arrays.fill(coefficients, 1);
    ProbabilityCalibrations fits =
        new ProbabilityCalibrations(
            1, List.of(), List.of(new Probability("persistence", null, coefficients), plain));

    assertThat(fits.forNowcast(new Persistence().forecast(Blobs.input(k -> field(cell -> 0)))))
        .isSameAs(plain);
  }

  /** A dry best estimate, whose method gives every level one chance. */
  private static Lead withChance(float chance) {
    Lead dry = lead(30, cell -> 0);
    Field blocks = Field.filled(SIDE / 8, SIDE / 8, chance);
    return new Lead(
        dry.ahead(),
        dry.values(),
        dry.inflow(),
        new BlockChances(8, List.of(2f, 55f), List.of(blocks, blocks)));
  }

  @Test
  void scoresAreAsWorkedByHand() {
    Reliability score = new Reliability(30);
    score.add(0.75, true, true);
    score.add(0.75, true, false);
    score.add(0, false, false);
    score.add(1, true, true);
    assertThat(score.brier()).isEqualTo((0.0625 + 0.5625) / 4);
    assertThat(score.yesNoBrier()).isEqualTo(0.25);
    assertThat(score.climateBrier()).isEqualTo(0.25);
    assertThat(score.bins())
        .containsExactly(
            new Reliability.Bin(0, 0, 1),
            new Reliability.Bin(0.75, 0.5, 2),
            new Reliability.Bin(1, 1, 1));
  }

  @ParameterizedTest
  @FieldSource("SHIPPED")
  void aStormIsLikelyWhereForecastAndEverLessSure(Probability shipped) {
    Field soon = shipped.of(lead(10, ProbabilityTest::storm), 30, KM).values();
    assertThat(soon.at(80, 80)).isGreaterThan(0.85f);
    assertThat(soon.at(80, 104)).isBetween(0.05f, 0.8f);
    assertThat(soon.at(5, 5)).isLessThan(0.01f);
    assertThat(soon.at(0, 0)).isNaN();
    assertThat(middle(shipped, lead(100, ProbabilityTest::storm), 30)).isLessThan(soon.at(80, 80));
  }

  @ParameterizedTest
  @FieldSource("SHIPPED")
  void aHigherThresholdIsNoLikelier(Probability shipped) {
    for (int minutes : new int[] {6, 60, 120}) {
      Lead lead = lead(minutes, ProbabilityTest::storm);
      float[] before = shipped.of(lead, 10, KM).values().values();
      for (int threshold = 20; threshold <= 60; threshold += 10) {
        float[] chances = shipped.of(lead, threshold, KM).values().values();
        double rise = 0;
        for (int cell = 1; cell < chances.length; cell++) {
          rise = Math.max(rise, chances[cell] - before[cell]);
        }
        assertThat(rise).as("%d dBZ at %d minutes", threshold, minutes).isLessThan(0.02);
        before = chances;
      }
    }
  }

  /** 55 dBZ in the middle and 30 at 25 km. The north-west cell has no data. */
  private static double storm(int cell) {
    return cell == 0
        ? Double.NaN
        : Math.max(0, 55 - Math.hypot(cell / SIDE - 80, cell % SIDE - 80));
  }

  private static float middle(Probability probability, Lead lead, double threshold) {
    return probability.of(lead, threshold, KM).values().at(80, 80);
  }

  private static Lead lead(int minutes, IntToDoubleFunction dbz) {
    return new Lead(Duration.ofMinutes(minutes), field(dbz), new BitSet());
  }

  private static Field field(IntToDoubleFunction dbz) {
    Field field = Field.filled(SIDE, SIDE, 0);
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
      field.values()[cell] = (float) dbz.applyAsDouble(cell);
    }
    return field;
  }
}
