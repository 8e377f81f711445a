package io.echocast.nets.mrdcgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.echocast.grid.Field;
import io.echocast.nets.torch.Torch;
import org.junit.jupiter.api.Test;

class MrDcganLossesTest {
  private static NDArray uniform(NDManager scope, float value) {
    return Torch.array(scope, Field.filled(48, 48, value).values(), 1, 1, 48, 48);
  }

  @Test
  void anEvenChanceCostsLnTwoForEachLevelOfEachObservedCell() {
    try (NDManager scope = Torch.scope()) {
      NDArray logits = Torch.array(scope, new float[22], 1, 1, 11, 2);
      NDArray observed = Torch.array(scope, new float[] {32, Float.NaN}, 1, 1, 2);
      // The levels' weights add up to 13.9, and one cell of two is observed.
      assertThat((double) ExceedanceLoss.of(logits, observed).getFloat())
          .isCloseTo(Math.sqrt(13.9 * Math.log(2) / 2 + 0.5), within(1e-5));
    }
  }

  @Test
  void theCrpsOfTwoMembersIsTheirErrorLessHalfTheirSpread() {
    try (NDManager scope = Torch.scope()) {
      // On each of four scales (1 + 1) / 2 - 0.49 x 2. The rain rates are 0.02 (e^(1.439 x) - 1):
      // 0, 0.3356 and 0.0643, which give 0.3356 / 2 - 0.49 x 0.3356.
      float crps =
          MemberLosses.crps(uniform(scope, 0), uniform(scope, 2), uniform(scope, 1)).getFloat();
      assertThat(crps).isCloseTo(4 * 0.02f + 0.003356f, within(1e-4f));
    }
  }

  @Test
  void theHingeLossIsZeroOnlyForVerdictsBeyondOne() {
    try (NDManager scope = Torch.scope()) {
      assertThat(MemberLosses.discriminator(uniform(scope, 1.5f), uniform(scope, -1)).getFloat())
          .isZero();
      assertThat(MemberLosses.discriminator(uniform(scope, 0.25f), uniform(scope, 0.5f)).getFloat())
          .isEqualTo(0.75f + 1.5f);
    }
  }
}
