package io.echocast.feeds.alerts;

import java.time.Instant;

/**
 * A threshold that a catchment has passed, or is forecast to pass.
 *
 * @param id the same from run to run, and across restarts, for as long as the alert lasts
 * @param raisedAt the reference time of the run that raised it
 * @param referenceTime that of the last run that found it passed. While too little is known of the
 *     catchment to clear the alert, it stands as that run left it
 * @param passedAt the first time at which the measure reaches the threshold
 * @param observed whether the radar has seen it passed already
 * @param peak the measure's highest value, reached at {@code peakAt}
 */
public record Alert(
    String id,
    String area,
    String measure,
    double threshold,
    Instant raisedAt,
    Instant referenceTime,
    Instant passedAt,
    boolean observed,
    double peak,
    Instant peakAt) {}
