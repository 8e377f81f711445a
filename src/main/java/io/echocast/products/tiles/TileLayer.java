package io.echocast.products.tiles;

import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.io.write.GriddedProduct;
import io.echocast.io.write.Palette;
import io.echocast.products.gridded.EnsembleRequest;
import io.echocast.products.gridded.Product;
import io.echocast.products.gridded.ProductRequest;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a set of tiles shows: one field of a product, at one time.
 *
 * @param request its leads and its box are not used
 * @param minutes from the reference time; 0 or less for observed radar. Null for the latest radar
 *     or, if the product has no past, for the last lead
 * @param member the one member to show, counted from 0. The request then asks for a single member,
 *     and gives the seed
 * @param hatchInflow whether inflow is hatched with lines of no data
 * @param smooth whether to interpolate between cells
 */
public record TileLayer(
    ProductRequest request,
    @Nullable Double minutes,
    @Nullable Integer member,
    boolean hatchInflow,
    boolean smooth) {

  /** A time may be given to the nearest minute, since radar is not always on time. */
  private static final double TOLERANCE_MINUTES = 0.5;

  public TileLayer {
    EnsembleRequest ensemble = request.ensemble();
    if (ensemble != null
        && member == null
        && ensemble.quantile() == null
        && ensemble.exceeds() == null
        && request.product() != Product.PROBABILITY) {
      throw new InputException(
          "A tile shows one field. With members, add quantile or exceeds. For one member, give member=0 in place of members.");
    }
  }

  /** The members that the nowcast must be able to draw; null for the best estimate. */
  public @Nullable Members members() {
    Members members = request.members();
    return members == null || member == null ? members : new Members(member + 1, members.seed());
  }

  public Palette palette() {
    return request.quantity().scale().palette(request.palette());
  }

  /** The times at which a nowcast has this field, from its reference time, in order. */
  public List<Duration> times(Nowcast nowcast) {
    List<Frame> past = hasPast() ? nowcast.pastHour() : List.of();
    return Stream.concat(
            past.stream().map(frame -> Duration.between(nowcast.referenceTime(), frame.time())),
            nowcast.leads().stream().map(Lead::ahead))
        .toList();
  }

  /** The one of those times that is shown. */
  public Duration time(Nowcast nowcast) {
    List<Duration> times = times(nowcast);
    if (minutes == null) {
      return hasPast() ? Duration.ZERO : times.get(times.size() - 1);
    }
    for (Duration time : times) {
      if (Math.abs(Nowcast.minutes(time) - minutes) < TOLERANCE_MINUTES) {
        return time;
      }
    }
    throw new InputException(
        "This product has no lead of %s minutes. Give lead as one of: %s."
            .formatted(
                minutes,
                times.stream().map(GriddedProduct::minutes).collect(Collectors.joining(", "))));
  }

  /** Whether the values follow from one frame's reflectivity, cell by cell. */
  boolean hasPast() {
    EnsembleRequest ensemble = request.ensemble();
    return (request.product() == Product.REFLECTIVITY || request.product() == Product.RAIN_RATE)
        && (ensemble == null || ensemble.exceeds() == null);
  }
}
