package io.echocast.models;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the promotion gate knows of a model's skill.
 *
 * @param job the verification job, which has the full scores
 * @param csi the model's CSI, averaged over thresholds; null if it is undefined
 * @param extrapolationCsi the same for extrapolation on the same cases
 * @param trainingEvents how many of the scored events the model is known to have been trained on
 */
public record ModelVerification(
    String job,
    String dataset,
    @Nullable Double csi,
    @Nullable Double extrapolationCsi,
    int trainingEvents,
    Instant verifiedAt) {}
