package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.echocast.grid.Field;
import io.echocast.nets.torch.WeightSet;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class SelftestCommandTest {
  @Test
  void theCpuAgreesWithItselfAndSaysThatNoGpuWasTested() {
    StringWriter out = new StringWriter();
    int status =
        new CommandLine(new SelftestCommand())
            .setOut(new PrintWriter(out))
            .execute("--device=cpu", "--precision=full");

    assertThat(status).as(out.toString()).isZero();
    assertThat(out.toString().lines().filter(line -> line.endsWith(" ok"))).hasSize(8);
    assertThat(out.toString()).contains("discriminator, gradients", "no GPU was tested");
  }

  @Test
  void oneWrongArrayShowsAmongLargerRightOnes() {
    // The error (0, 1) is a fifth of (3, 4), although it is a hundredth of the whole.
    assertThat(Differences.ofGradients(gradients(3, 4), gradients(3, 5)))
        .isCloseTo(0.2, within(1e-6));
    assertThat(Differences.ofGradients(gradients(3, 4), gradients(3, Float.NaN))).isNaN();
    assertThat(Differences.ofLosses(List.of(2.0, 1.0), List.of(2.0, 1.5))).isEqualTo(0.25);
  }

  @Test
  void echoThatOnlyOneSideHasCounts() {
    assertThat(Differences.ofEcho(echo(20, 0, 5), echo(22, 30, 9))).isEqualTo((2 + 30) / 2.0);
    assertThat(Differences.ofEcho(echo(20, 0, 5), echo(20, 0, Float.NaN))).isNaN();
  }

  private static List<Field> echo(float... dbz) {
    return List.of(new Field(1, dbz.length, dbz));
  }

  private static WeightSet gradients(float... small) {
    return new WeightSet(
        new TreeMap<>(
            Map.of(
                "large", new WeightSet.Tensor(List.of(1L), new float[] {100}),
                "small", new WeightSet.Tensor(List.of(2L), small))));
  }
}
