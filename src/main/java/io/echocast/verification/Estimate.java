package io.echocast.verification;

import org.jspecify.annotations.Nullable;

/**
 * A score with its 95 % bootstrap interval over events. A score that is undefined has no estimate.
 *
 * @param low null, as is {@code high}, unless two or more events have the score
 */
public record Estimate(double value, @Nullable Double low, @Nullable Double high) {}
