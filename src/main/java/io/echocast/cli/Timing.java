package io.echocast.cli;

import io.echocast.forecast.Step;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What the benchmark found for one input and method.
 *
 * @param seconds those of each whole request, sorted
 * @param stages a request's mean seconds in each {@link Step}
 * @param operations a request's floating-point operations in convolutions
 */
record Timing(
    String grid, String method, double[] seconds, Map<Step, Double> stages, long operations) {
  /** A column for each timing, given the machine's convolution rate in operations a second. */
  static String table(List<Timing> timings, double rate) {
    StringBuilder text = new StringBuilder();
    text.append(row("grid", timings, Timing::grid)).append(row("method", timings, Timing::method));
    for (Step step : Step.values()) {
      text.append(times(step.key(), timings, timing -> timing.in(step)));
    }
    text.append(times("request, fastest", timings, timing -> timing.seconds[0]))
        .append(
            times("request, median", timings, timing -> timing.seconds[timing.seconds.length / 2]))
        .append(
            times("request, slowest", timings, timing -> timing.seconds[timing.seconds.length - 1]))
        .append(
            row("network, GFLOP", timings, each -> each.ofNetwork("%.1f", each.operations / 1e9)))
        .append(row("network, GFLOP/s", timings, each -> each.ofNetwork("%.0f", each.rate() / 1e9)))
        .append(
            row(
                "share of the rate",
                timings,
                each -> each.ofNetwork("%.0f %%", 100 * each.rate() / rate)));
    return text
        + String.format(
            Locale.ROOT,
            "Stages are means. Large convolutions alone run at %.0f GFLOP/s here.%n",
            rate / 1e9);
  }

  private double in(Step step) {
    return stages.getOrDefault(step, 0.0);
  }

  private double rate() {
    return operations / (in(Step.ENCODER) + in(Step.GENERATORS));
  }

  private String ofNetwork(String format, double value) {
    return operations == 0 ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String times(String name, List<Timing> timings, ToDoubleFunction<Timing> seconds) {
    return row(
        name,
        timings,
        timing ->
            seconds.applyAsDouble(timing) == 0
                ? "-"
                : String.format(Locale.ROOT, "%.3f s", seconds.applyAsDouble(timing)));
  }

  private static String row(String name, List<Timing> timings, Function<Timing, String> cell) {
    StringBuilder row = new StringBuilder("%-18s".formatted(name));
    timings.forEach(timing -> row.append("%16s".formatted(cell.apply(timing))));
    return row + System.lineSeparator();
  }
}
