package io.echocast.verification;

import io.echocast.grid.RadarSequence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One method's scores on a set of events. Within an event, counts are pooled for each lead and the
 * scores averaged over leads, except bias, detail and CRA, which pool the leads too. Then every
 * event weighs the same, so that one large event does not decide the result.
 */
public final class Scorecard {
  private final Protocol protocol;
  private final List<EventTally> events;
  private final Bootstrap bootstrap;

  /**
   * The scores at one lead.
   *
   * @param lead steps ahead, from 1
   * @param leadMinutes null if the events differ in cadence
   */
  public record AtLead(int lead, @Nullable Double leadMinutes, Scores scores) {}

  /** One event's scores over all leads. */
  public record OfEvent(String event, Scores scores) {}

  /** The leads from {@code first} up to but not including {@code end}, counted from 0. */
  private record Span(int first, int end) {
    static final Span ALL = new Span(0, RadarSequence.LEADS);

    Stream<Tally> of(EventTally event) {
      return event.leads().subList(first, end).stream();
    }
  }

  public Scorecard(Protocol protocol, List<EventTally> events) {
    this.protocol = protocol;
    this.events = List.copyOf(events);
    bootstrap = new Bootstrap(events.size());
  }

  public Scores overall() {
    return scores(Span.ALL);
  }

  public List<AtLead> byLead() {
    List<Duration> steps = events.stream().map(EventTally::step).distinct().toList();
    List<AtLead> leads = new ArrayList<>();
    for (int lead = 1; lead <= RadarSequence.LEADS; lead++) {
      Double minutes = steps.size() == 1 ? steps.get(0).toSeconds() * lead / 60.0 : null;
      leads.add(new AtLead(lead, minutes, scores(new Span(lead - 1, lead))));
    }
    return leads;
  }

  public List<OfEvent> byEvent() {
    return events.stream()
        .map(e -> new OfEvent(e.event(), new Scorecard(protocol, List.of(e)).overall()))
        .toList();
  }

  /** The overall CSI less that of {@code other} on the same events, with a paired interval. */
  public @Nullable Estimate csiOver(Scorecard other) {
    List<double[]> gains = new ArrayList<>();
    for (int t = 0; t < protocol.thresholds().size(); t++) {
      double[] own = csi(Span.ALL, t);
      double[] others = other.csi(Span.ALL, t);
      gains.add(IntStream.range(0, own.length).mapToDouble(e -> own[e] - others[e]).toArray());
    }
    return bootstrap.meanOfMeans(gains);
  }

  private Scores scores(Span span) {
    List<Integer> thresholds = IntStream.range(0, protocol.thresholds().size()).boxed().toList();
    return new Scores(
        bootstrap.meanOfMeans(thresholds.stream().map(t -> csi(span, t)).toList()),
        bootstrap.mean(averaged(span, tally -> tally.ssim().value())),
        bootstrap.mean(averaged(span, tally -> tally.absoluteError().value())),
        bootstrap.mean(averaged(span, tally -> tally.squaredError().value())),
        bootstrap.mean(pooled(span, tally -> Math.sqrt(tally.roughness().value()))),
        thresholds.stream().map(t -> atThreshold(span, t)).toList(),
        rainAreas(span));
  }

  private Scores.@Nullable RainAreas rainAreas(Span span) {
    Threshold threshold = protocol.craThreshold();
    return threshold == null
        ? null
        : new Scores.RainAreas(
            threshold.label(),
            bootstrap.mean(pooled(span, tally -> tally.cra().total() / tally.cra().cells())),
            share(span, Cra::displacement),
            share(span, Cra::volume),
            share(span, Cra::pattern));
  }

  private @Nullable Estimate share(Span span, ToDoubleFunction<Cra> part) {
    return bootstrap.mean(
        pooled(span, tally -> part.applyAsDouble(tally.cra()) / tally.cra().total()));
  }

  private Scores.AtThreshold atThreshold(Span span, int t) {
    List<Double> scales = protocol.fssScalesKm();
    List<Scores.AtScale> fss = new ArrayList<>();
    for (int s = 0; s < scales.size(); s++) {
      int index = t * scales.size() + s;
      double[] values = whereSeen(span, t, tally -> tally.fss().get(index).value());
      fss.add(new Scores.AtScale(scales.get(s), bootstrap.mean(values)));
    }
    double[] csi = csi(span, t);
    return new Scores.AtThreshold(
        protocol.thresholds().get(t).label(),
        (int) Arrays.stream(csi).filter(Double::isFinite).count(),
        bootstrap.mean(whereSeen(span, t, tally -> tally.counts().get(t).pod())),
        bootstrap.mean(whereSeen(span, t, tally -> tally.counts().get(t).far())),
        bootstrap.mean(csi),
        bootstrap.mean(whereSeen(span, t, tally -> tally.counts().get(t).hss())),
        bootstrap.mean(takingPart(t, pooled(span, tally -> tally.counts().get(t).bias()))),
        fss,
        events.stream()
            .flatMap(span::of)
            .map(tally -> tally.counts().get(t))
            .reduce(Contingency.NONE, Contingency::plus));
  }

  private double[] csi(Span span, int t) {
    return whereSeen(span, t, tally -> tally.counts().get(t).csi());
  }

  /** By event, the mean over the leads at which the threshold was seen. */
  private double[] whereSeen(Span span, int t, ToDoubleFunction<Tally> score) {
    return takingPart(
        t,
        averaged(
            span,
            tally ->
                tally.counts().get(t).observed() > 0 ? score.applyAsDouble(tally) : Double.NaN));
  }

  private double[] takingPart(int threshold, double[] byEvent) {
    return IntStream.range(0, byEvent.length)
        .mapToDouble(e -> events.get(e).takesPart(threshold) ? byEvent[e] : Double.NaN)
        .toArray();
  }

  private double[] averaged(Span span, ToDoubleFunction<Tally> score) {
    return events.stream()
        .map(event -> span.of(event).mapToDouble(score).filter(Double::isFinite).average())
        .mapToDouble(mean -> mean.orElse(Double.NaN))
        .toArray();
  }

  private double[] pooled(Span span, ToDoubleFunction<Tally> score) {
    return events.stream()
        .map(event -> span.of(event).reduce(Tally::plus).orElseThrow())
        .mapToDouble(score)
        .toArray();
  }
}
