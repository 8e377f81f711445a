package io.echocast.cli.benchmark;

import io.echocast.forecast.RequestStage;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the benchmark found for one kind of request.
 *
 * @param members how many the request asked for; 0 for the best estimate
 * @param other another jar's one forecast of the same input; null if none was timed
 */
record BenchmarkResult(
    String grid, String method, int members, Timing own, @Nullable Timing other) {
  /**
   * One service's requests.
   *
   * @param seconds those of each whole request, in order
   * @param stages a request's mean seconds in each {@link RequestStage}
   * @param cpuSeconds a request's mean processor time; NaN if it is not known
   * @param peakBytes the most that the process had resident; NaN if it is not known
   */
  record Timing(
      double[] seconds, Map<RequestStage, Double> stages, double cpuSeconds, double peakBytes) {}

  /** A column for each result. */
  static String table(List<BenchmarkResult> results) {
    StringBuilder text = new StringBuilder();
    text.append(row("grid", results, BenchmarkResult::grid))
        .append(row("method", results, BenchmarkResult::method))
        .append(numbers("members", "%.0f", results, BenchmarkResult::members));
    for (RequestStage stage : RequestStage.values()) {
      text.append(times(stage.key(), results, each -> each.own.stages.getOrDefault(stage, 0.0)));
    }
    text.append(
            times(
                "request, fastest",
                results,
                each -> DoubleStream.of(each.own.seconds).min().orElse(0)))
        .append(times("request, median", results, each -> median(each.own.seconds)))
        .append(
            times(
                "request, slowest",
                results,
                each -> DoubleStream.of(each.own.seconds).max().orElse(0)));
    if (results.stream().allMatch(each -> each.other != null)) {
      text.append(times("CPU time", results, each -> each.own.cpuSeconds))
          .append(
              numbers("peak memory", "%.2f GB", results, each -> each.own.peakBytes / (1 << 30)))
          .append(times("other, median", results, each -> median(each.base().seconds)))
          .append(times("other, CPU time", results, each -> each.base().cpuSeconds))
          .append(
              numbers(
                  "other, peak memory",
                  "%.2f GB",
                  results,
                  each -> each.base().peakBytes / (1 << 30)))
          .append(numbers("time over other's", "%.2f", results, BenchmarkResult::ratio))
          .append(
              numbers(
                  "CPU over other's",
                  "%.2f",
                  results,
                  each -> each.own.cpuSeconds / each.base().cpuSeconds));
    }
    return text + "Stages and CPU times are means." + System.lineSeparator();
  }

  private Timing base() {
    return Objects.requireNonNull(other);
  }

  /** The median over the turns, so that a change in the machine's speed cancels. */
  private double ratio() {
    return median(
        IntStream.range(0, own.seconds.length)
            .mapToDouble(turn -> own.seconds[turn] / base().seconds[turn])
            .toArray());
  }

  private static double median(double[] values) {
    return DoubleStream.of(values).sorted().toArray()[values.length / 2];
  }

  private static String times(
      String name, List<BenchmarkResult> results, ToDoubleFunction<BenchmarkResult> seconds) {
    return numbers(name, "%.3f s", results, seconds);
  }

  private static String numbers(
      String name,
      String format,
      List<BenchmarkResult> results,
      ToDoubleFunction<BenchmarkResult> number) {
    return row(
        name,
        results,
        result -> {
          double value = number.applyAsDouble(result);
          return value > 0 && Double.isFinite(value)
              ? String.format(Locale.ROOT, format, value)
              : "-";
        });
  }

  private static String row(
      String name, List<BenchmarkResult> results, Function<BenchmarkResult, String> cell) {
    StringBuilder row = new StringBuilder("%-18s".formatted(name));
    results.forEach(result -> row.append("%16s".formatted(cell.apply(result))));
    return row + System.lineSeparator();
  }
}
