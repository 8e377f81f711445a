package io.echocast.cli;

import io.echocast.forecast.RequestStage;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What the benchmark found for one input and method.
 *
 * @param seconds those of each whole request, sorted
 * @param stages a request's mean seconds in each {@link RequestStage}
 * @param operations a request's floating-point operations in convolutions
 */
record BenchmarkResult(
    String grid,
    String method,
    double[] seconds,
    Map<RequestStage, Double> stages,
    long operations) {
  /** A column for each timing, given the machine's convolution rate in operations a second. */
  static String table(List<BenchmarkResult> results, double rate) {
    StringBuilder text = new StringBuilder();
    text.append(row("grid", results, BenchmarkResult::grid))
        .append(row("method", results, BenchmarkResult::method));
    for (RequestStage stage : RequestStage.values()) {
      text.append(times(stage.key(), results, result -> result.in(stage)));
    }
    text.append(times("request, fastest", results, result -> result.seconds[0]))
        .append(
            times("request, median", results, result -> result.seconds[result.seconds.length / 2]))
        .append(
            times("request, slowest", results, result -> result.seconds[result.seconds.length - 1]))
        .append(
            row("network, GFLOP", results, each -> each.ofNetwork("%.1f", each.operations / 1e9)))
        .append(row("network, GFLOP/s", results, each -> each.ofNetwork("%.0f", each.rate() / 1e9)))
        .append(
            row(
                "share of the rate",
                results,
                each -> each.ofNetwork("%.0f %%", 100 * each.rate() / rate)));
    return text
        + String.format(
            Locale.ROOT,
            "Stages are means. Large convolutions alone run at %.0f GFLOP/s here.%n",
            rate / 1e9);
  }

  private double in(RequestStage stage) {
    return stages.getOrDefault(stage, 0.0);
  }

  private double rate() {
    return operations / (in(RequestStage.ENCODER) + in(RequestStage.GENERATORS));
  }

  private String ofNetwork(String format, double value) {
    return operations == 0 ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String times(
      String name, List<BenchmarkResult> results, ToDoubleFunction<BenchmarkResult> seconds) {
    return row(
        name,
        results,
        result ->
            seconds.applyAsDouble(result) == 0
                ? "-"
                : String.format(Locale.ROOT, "%.3f s", seconds.applyAsDouble(result)));
  }

  private static String row(
      String name, List<BenchmarkResult> results, Function<BenchmarkResult, String> cell) {
    StringBuilder row = new StringBuilder("%-18s".formatted(name));
    results.forEach(result -> row.append("%16s".formatted(cell.apply(result))));
    return row + System.lineSeparator();
  }
}
