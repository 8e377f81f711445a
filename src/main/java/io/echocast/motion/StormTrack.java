package io.echocast.motion;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * A storm cell with its history.
 *
 * @param id the time at which it was first seen, and its number in that frame
 * @param sightings its latest sightings, oldest first, ending in {@code cell}
 * @param trend its change in a minute
 * @param splitFrom the track that it broke away from, if any
 * @param mergedFrom the other tracks that flowed into it within the time of its sightings
 */
public record StormTrack(
    String id,
    Instant firstSeen,
    StormCell cell,
    @JsonProperty("fixes") List<Sighting> sightings,
    Change trend,
    List<RelatedTrack> splitFrom,
    List<RelatedTrack> mergedFrom) {
  /** A trend in size is extrapolated for this long at most, and limited to {@link #MOST_GROWTH}. */
  private static final double TREND_MINUTES = 30;

  private static final double MOST_GROWTH = 1.5;

  /**
   * The cell's position in one frame.
   *
   * @param rate the change per minute since the previous sighting, without the jump in the centroid
   *     that a merge or a split causes
   */
  public record Sighting(Instant time, double row, double column, Change rate) {}

  /**
   * A change of place and size.
   *
   * @param down in rows
   * @param right in columns
   * @param growth in the natural logarithm of the area
   */
  public record Change(double down, double right, double growth) {
    static final Change NONE = new Change(0, 0, 0);

    Change plus(Change other, double factor) {
      return new Change(
          down + factor * other.down, right + factor * other.right, growth + factor * other.growth);
    }
  }

  /** Another track, and when it merged with or split from this one. */
  public record RelatedTrack(String id, Instant time) {}

  /** The row of the centroid some time after the latest sighting. */
  public double rowAfter(Duration ahead) {
    return cell.row() + trend.down() * minutes(ahead);
  }

  /** The column of the centroid some time after the latest sighting. */
  public double columnAfter(Duration ahead) {
    return cell.column() + trend.right() * minutes(ahead);
  }

  /** The area some time after the latest sighting, as a multiple of the area then. */
  public double growthAfter(Duration ahead) {
    double growth = Math.exp(trend.growth() * Math.min(TREND_MINUTES, minutes(ahead)));
    return Math.max(1 / MOST_GROWTH, Math.min(MOST_GROWTH, growth));
  }

  static double minutes(Duration duration) {
    return duration.toMillis() / 60_000.0;
  }
}
