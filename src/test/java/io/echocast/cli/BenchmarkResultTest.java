package io.echocast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.forecast.RequestStage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BenchmarkResultTest {
  @Test
  void theShareIsTheNetworksRateOverTheMachines() {
    Map<RequestStage, Double> stages =
        Map.of(RequestStage.ENCODER, 0.1, RequestStage.GENERATORS, 0.4);
    BenchmarkResult network =
        new BenchmarkResult("8x8", "mr-dcgan", new double[] {1, 2, 9}, stages, 50_000_000_000L);
    BenchmarkResult plain =
        new BenchmarkResult("8x8", "persistence", new double[] {3}, Map.of(), 0);

    // 50 GFLOP in half a second is 100 a second, of 160.
    assertThat(BenchmarkResult.table(List.of(network, plain), 160e9).replaceAll(" +", " ").lines())
        .contains(
            "generators 0.400 s -",
            "request, median 2.000 s 3.000 s",
            "network, GFLOP/s 100 -",
            "share of the rate 63 % -");
  }
}
