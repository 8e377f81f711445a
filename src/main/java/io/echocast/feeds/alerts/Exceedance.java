package io.echocast.feeds.alerts;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * When and by how much a forecast passes a threshold.
 *
 * @param chance the share of the members that pass it; null without members
 */
record Exceedance(Instant passedAt, TimedValue peak, @Nullable Double chance) {
  /**
   * Empty if the threshold is not passed. A rule with a chance p is passed once that share of the
   * members has passed it, and its peak is the value that this share reaches. Any other rule, and
   * any rule without members, goes by the best estimate.
   */
  static Optional<Exceedance> of(
      AlertRule rule, List<TimedValue> best, List<List<TimedValue>> members) {
    List<Exceedance> passing =
        members.stream().flatMap(member -> of(rule, member, (Double) null).stream()).toList();
    Double chance =
        members.isEmpty() ? null : Math.round(1000.0 * passing.size() / members.size()) / 1000.0;
    if (rule.chance() == null || members.isEmpty()) {
      return of(rule, best, chance);
    }
    int needed = Math.max(1, (int) Math.ceil(rule.chance() * members.size() - 1e-9));
    if (passing.size() < needed) {
      return Optional.empty();
    }
    List<Instant> times = passing.stream().map(Exceedance::passedAt).sorted().toList();
    List<TimedValue> peaks =
        passing.stream()
            .map(Exceedance::peak)
            .sorted(Comparator.comparingDouble(TimedValue::value).reversed())
            .toList();
    return Optional.of(new Exceedance(times.get(needed - 1), peaks.get(needed - 1), chance));
  }

  private static Optional<Exceedance> of(
      AlertRule rule, List<TimedValue> values, @Nullable Double chance) {
    List<TimedValue> passing =
        values.stream().filter(value -> value.value() >= rule.threshold()).toList();
    return passing.stream()
        .findFirst()
        .map(
            first ->
                new Exceedance(
                    first.time(),
                    Collections.max(passing, Comparator.comparingDouble(TimedValue::value)),
                    chance));
  }
}
