package io.echocast.feeds.alerts;

import io.echocast.feeds.alerts.AlertRule.TimedValue;
import io.echocast.feeds.alerts.AreaState.Status;
import io.echocast.products.CatchmentRain;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Judges catchments by one nowcast. What is not known is never taken for dry. */
final class CatchmentAssessment {
  /** A few cells of clutter or blockage must not leave a whole catchment unknown. */
  private static final double NEGLIGIBLE_SHARE = 0.05;

  /** An hour of frames, less one step of the slowest cadence that need not divide it. */
  private static final double WHOLE_PAST_MINUTES = 45;

  private final String feed;
  private final Instant reference;
  private final List<Alert> standing;

  /** {@code standing} are the alerts so far, whose ids are kept. */
  CatchmentAssessment(String feed, Instant reference, List<Alert> standing) {
    this.feed = feed;
    this.reference = reference;
    this.standing = standing;
  }

  AreaState of(List<AlertRule> rules, CatchmentRain rain) {
    List<Alert> alerts = new ArrayList<>();
    boolean passed = false;
    String doubt = doubt(rain, false);
    for (AlertRule rule : rules) {
      Optional<Alert> earlier = standing(rain.name(), rule);
      Optional<Alert> found = alert(rule, rain, earlier);
      String ruleDoubt = doubt(rain, !rule.measure().endsWith("PerHour"));
      passed |= found.isPresent();
      doubt = doubt == null ? ruleDoubt : doubt;
      found.or(() -> ruleDoubt == null ? Optional.empty() : earlier).ifPresent(alerts::add);
    }
    Status status = passed ? Status.ALERT : doubt == null ? Status.CLEAR : Status.UNKNOWN;
    Instant inflowFrom =
        rain.forecasts().stream()
            .filter(step -> step.inflowShare() > NEGLIGIBLE_SHARE)
            .map(CatchmentRain.Step::validTime)
            .findFirst()
            .orElse(null);
    return new AreaState(
        rain.name(), status, passed ? null : doubt, inflowFrom, rules, alerts, rain);
  }

  /** A catchment of a feed that has no nowcast to judge it by. */
  AreaState withoutNowcast(String area, List<AlertRule> rules) {
    List<Alert> alerts = rules.stream().flatMap(rule -> standing(area, rule).stream()).toList();
    return new AreaState(
        area, Status.UNKNOWN, "The feed has no nowcast yet.", null, rules, alerts, null);
  }

  private Optional<Alert> standing(String area, AlertRule rule) {
    return standing.stream()
        .filter(
            a -> a.area().equals(area) && rule.equals(new AlertRule(a.measure(), a.threshold())))
        .findFirst();
  }

  private Optional<Alert> alert(AlertRule rule, CatchmentRain rain, Optional<Alert> earlier) {
    List<TimedValue> passing =
        rule.values(rain, reference).stream().filter(r -> r.value() >= rule.threshold()).toList();
    if (passing.isEmpty()) {
      return Optional.empty();
    }
    TimedValue peak = Collections.max(passing, Comparator.comparingDouble(TimedValue::value));
    return Optional.of(
        new Alert(
            earlier.map(Alert::id).orElseGet(() -> newId(rain.name(), rule)),
            rain.name(),
            rule.measure(),
            rule.threshold(),
            earlier.map(Alert::raisedAt).orElse(reference),
            reference,
            passing.get(0).time(),
            passing.get(0).time().equals(reference),
            peak.value(),
            peak.time()));
  }

  private String newId(String area, AlertRule rule) {
    String key = feed + "\n" + rule.measure() + rule.threshold() + "\n" + reference + "\n" + area;
    return UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** Why the absence of an alert would mean nothing, if it would. */
  private static @Nullable String doubt(CatchmentRain rain, boolean needsPast) {
    if (rain.uncoveredShare() > NEGLIGIBLE_SHARE) {
      return "The radar does not cover " + percent(rain.uncoveredShare()) + " of it.";
    }
    if (needsPast && rain.observed().minutes() < WHOLE_PAST_MINUTES) {
      return "The frames span "
          + Math.round(rain.observed().minutes())
          + " of the past 60 minutes.";
    }
    if (needsPast && rain.observed().uncoveredShare() > NEGLIGIBLE_SHARE) {
      return "The radar missed "
          + percent(rain.observed().uncoveredShare())
          + " of it in the past hour.";
    }
    return null;
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.0f %%", 100 * share);
  }
}
