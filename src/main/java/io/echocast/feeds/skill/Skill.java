package io.echocast.feeds.skill;

import io.echocast.verification.Contingency;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a feed's recent nowcasts scored against the frames that followed them.
 *
 * @param from the first frame that scored a nowcast; null, as is {@code to}, before any has
 * @param scores by lead, then threshold
 */
public record Skill(@Nullable Instant from, @Nullable Instant to, List<Entry> scores) {
  public static final Skill NONE = new Skill(null, null, List.of());

  /**
   * The published nowcasts and extrapolation, pooled over the same cases.
   *
   * @param cases how many nowcasts were scored
   */
  public record Entry(
      double leadMinutes, String threshold, int cases, Measures nowcast, Measures extrapolation) {}

  /** The scores. One that is undefined, as when there was no rain, is null. */
  public record Measures(
      @Nullable Double csi,
      @Nullable Double pod,
      @Nullable Double far,
      @Nullable Double hss,
      @Nullable Double bias) {

    static Measures of(Contingency counts) {
      return new Measures(
          defined(counts.csi()),
          defined(counts.pod()),
          defined(counts.far()),
          defined(counts.hss()),
          defined(counts.bias()));
    }

    private static @Nullable Double defined(double score) {
      return Double.isNaN(score) ? null : score;
    }
  }
}
