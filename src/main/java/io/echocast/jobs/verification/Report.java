package io.echocast.jobs.verification;

import io.echocast.datasets.SplitPart;
import io.echocast.verification.Estimate;
import io.echocast.verification.Protocol;
import io.echocast.verification.Scorecard;
import io.echocast.verification.Scores;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a verification, as it is stored and served.
 *
 * @param id the job's id
 * @param simulated whether the data set is simulated
 * @param windows how many forecasts each method made
 * @param methods those asked for, then extrapolation and persistence
 */
public record Report(
    int formatVersion,
    String id,
    String dataset,
    SplitPart part,
    boolean simulated,
    Instant finishedAt,
    Protocol protocol,
    int stride,
    int events,
    int windows,
    List<String> warnings,
    List<Method> methods,
    List<Picture> pictures) {

  static final int FORMAT_VERSION = 1;

  /**
   * One method's or model's scores.
   *
   * @param name the model's name, or the method's if it has no model
   * @param csiOverExtrapolation the overall CSI less extrapolation's, with a paired interval
   * @param trainingEvents the scored events that the model is known to have been trained on; null
   *     in a report of release 0.1.0
   * @param warnings about its scores, and the first few that its forecasts gave
   */
  public record Method(
      String name,
      String method,
      @Nullable String model,
      @Nullable Estimate csiOverExtrapolation,
      @Nullable List<String> trainingEvents,
      List<String> warnings,
      Scores overall,
      List<Scorecard.AtLead> leads,
      List<Scorecard.OfEvent> events) {}

  /** One forecast that the page draws beside its observations. */
  public record Picture(String event, Instant referenceTime, List<Double> leadMinutes) {}
}
