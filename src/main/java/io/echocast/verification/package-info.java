/** Scores: how well forecasts matched what the radar then saw. */
@NullMarked
package io.echocast.verification;

import org.jspecify.annotations.NullMarked;
