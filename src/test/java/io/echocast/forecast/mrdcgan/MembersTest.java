package io.echocast.forecast.mrdcgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.echocast.Blobs;
import io.echocast.UntrainedModels;
import io.echocast.forecast.Ensemble;
import io.echocast.forecast.Members;
import io.echocast.forecast.RequestClock;
import io.echocast.forecast.methods.Methods;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.input.NowcastInput;
import io.echocast.motion.MotionField;
import io.echocast.nets.Model;
import io.echocast.nets.files.NwpInputs;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class MembersTest {
  private static final Model MODEL = new Model(UntrainedModels.mrDcgan(new NwpInputs(1, 1), 0.02));
  private static final GridWindow ALL = new GridWindow(0, 0, 70, 600);
  private static final Ensemble SHOWERS =
      ensemble(
          Blobs.input(
              k -> {
                Blobs.Pattern showers = Blobs.showers(3);
                return Blobs.field(
                    70, 600, (r, c) -> r < 5 && c < 9 ? Double.NaN : showers.at(r, c - 2 * k));
              }));

  private static Ensemble ensemble(NowcastInput input) {
    return Methods.forModel(MODEL)
        .forecastWithEnsemble(input, RequestClock.unlimited(), lead -> lead == 6)
        .ensemble();
  }

  @AfterAll
  static void close() {
    MODEL.close();
  }

  @Test
  void aMemberDependsOnItsSeedAndNumberAlone() {
    List<Field> three = SHOWERS.draw(7, 0, 3, 6, ALL);
    assertThat(SHOWERS.draw(7, 2, 1, 6, ALL).get(0).values()).isEqualTo(three.get(2).values());
    assertThat(three.get(0).values()).isNotEqualTo(three.get(1).values());
    assertThat(SHOWERS.draw(8, 0, 1, 6, ALL).get(0).values()).isNotEqualTo(three.get(0).values());
    assertThat(IntStream.range(0, ALL.cells()))
        .allMatch(i -> Float.isNaN(three.get(0).values()[i]) == (i / 600 < 5 && i % 600 < 9));
  }

  @Test
  void aWindowAcrossTwoTilesIsTheSameAsWhenDrawnAlone() {
    GridWindow seam = new GridWindow(13, 491, 40, 45);
    float[] ofWhole = seam.cut(SHOWERS.draw(1, 0, 1, 6, ALL).get(0)).values();
    assertThat(Blobs.max(new Field(40, 45, ofWhole))).isGreaterThan(20);
    assertThat(SHOWERS.draw(1, 0, 1, 6, seam).get(0).values())
        .containsExactly(ofWhole, within(0.01f));
  }

  @Test
  void aModelOfTheFirstFormatIsRefusedByName() {
    try (Model old = new Model(UntrainedModels.convLstm(NwpInputs.NONE, 0))) {
      assertThatThrownBy(() -> Members.requireDrawnBy(Methods.forModel(old)))
          .hasMessageContaining("The model 'random' cannot draw members");
    }
  }

  @Test
  void noMemberRainsInADrySky() {
    assertThat(ensemble(Blobs.input(k -> Field.filled(70, 600, 0))).draw(1, 0, 8, 6, ALL))
        .allSatisfy(member -> assertThat(Blobs.max(member)).isZero());
  }

  @Test
  void noiseHasUnitVarianceAndTravelsWithTheAir() {
    MotionField east = new MotionField(16, Field.filled(1, 1, 0), Field.filled(1, 1, 8));
    GridWindow cells = new GridWindow(0, 0, 256, 256);
    List<Field> now = new MemberNoise(4, east, Blobs.STEP, 2).draw(1, 0, cells, List.of()).fine();
    Field next = new MemberNoise(5, east, Blobs.STEP, 2).draw(1, 0, cells, List.of()).fine().get(2);
    now.forEach(octave -> assertThat(meanProduct(octave, octave, 0)).isCloseTo(1, within(0.1)));
    // The third octave has half the resolution, so the air moves by four of its cells.
    assertThat(meanProduct(now.get(2), next, 4)).isGreaterThan(0.85);
    assertThat(meanProduct(now.get(2), next, 0)).isLessThan(0.2);
  }

  private static double meanProduct(Field first, Field second, int shift) {
    return IntStream.range(0, 128 * 120)
        .mapToDouble(i -> first.at(i / 120, i % 120) * second.at(i / 120, i % 120 + shift))
        .average()
        .orElseThrow();
  }
}
