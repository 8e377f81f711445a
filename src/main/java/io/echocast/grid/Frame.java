package io.echocast.grid;

import java.time.Instant;

/**
 * One radar mosaic.
 *
 * @param dbz reflectivity from 0 (no echo) to {@link #MAX_DBZ}; NaN where the radar does not see
 */
public record Frame(Instant time, Field dbz) {
  /** Stronger echo is clipped to this, as in Wang et al. (2025). */
  public static final float MAX_DBZ = 70;
}
