package io.echocast.cli.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.cli.benchmark.BenchmarkResult.Timing;
import io.echocast.forecast.RequestStage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BenchmarkResultTest {
  private static final Timing OWN =
      new Timing(new double[] {9, 1, 2}, Map.of(RequestStage.GENERATORS, 0.4), 3, 3L << 29);

  @Test
  void theRatioIsTheMedianOverTheTurns() {
    Timing other = new Timing(new double[] {10, 4, 2.5}, Map.of(), 12, Double.NaN);

    // The turns give 0.9, 0.25 and 0.8, although the medians give 2 / 4.
    assertThat(table(other))
        .contains(
            "members 16",
            "time over other's 0.80",
            "CPU over other's 0.25",
            "peak memory 1.50 GB",
            "other, peak memory -");
  }

  @Test
  void aloneItHasTheStagesAndNoRatio() {
    assertThat(table(null))
        .contains(
            "generators 0.400 s",
            "encoder -",
            "request, median 2.000 s",
            "request, slowest 9.000 s")
        .noneMatch(line -> line.contains("other"));
  }

  private static List<String> table(Timing other) {
    return BenchmarkResult.table(List.of(new BenchmarkResult("8x8", "mr-dcgan", 16, OWN, other)))
        .replaceAll(" +", " ")
        .lines()
        .toList();
  }
}
