package io.echocast.products.gridded;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.input.RadarSequence;
import io.echocast.io.write.GriddedProduct;
import io.echocast.io.write.OutputFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the product that a request asks for, on its cells and leads, with its warnings. */
public final class GriddedProducts {
  /** Every upwind edge has some inflow. It gets a warning from this share of the covered cells. */
  private static final double NOTABLE_INFLOW = 0.1;

  private GriddedProducts() {}

  /** {@code feedAge} is null unless the nowcast comes from a feed. */
  public static GriddedProduct make(
      Nowcast nowcast, ProductRequest request, GriddedProduct.@Nullable FeedAge feedAge) {
    checkLeads(nowcast, request);
    GridWindow window = request.window(nowcast.grid());
    List<String> warnings = new ArrayList<>(warnings(nowcast, request));
    List<Lead> leads = withInflow(nowcast, request, window, bestEstimate(nowcast, request, window));
    if (request.inflow() == ProductRequest.Inflow.MASK) {
      leads = leads.stream().map(GriddedProducts::masked).toList();
    } else {
      warnOfInflow(leads.get(leads.size() - 1), warnings);
    }
    return new GriddedProduct(
        request.product().key(),
        request.product().quantity(),
        request.palette(),
        request.settings(),
        window.cut(nowcast.grid()),
        nowcast.referenceTime(),
        nowcast.step(),
        leads,
        nowcast.provenance().withWarnings(warnings),
        feedAge);
  }

  /** The nowcast's warnings and the product's, without the one about inflow. */
  public static List<String> warnings(Nowcast nowcast, ProductRequest request) {
    return nowcast.withWarnings(request.product().definition.warnings(nowcast, request)).warnings();
  }

  /** The most heap that making and writing a product takes, beside the nowcast. */
  public static long bytes(Nowcast nowcast, ProductRequest request, OutputFormat format) {
    checkLeads(nowcast, request);
    long leads = nowcast.leads().stream().filter(lead -> request.needs(lead.ahead())).count();
    long copies =
        Stream.of(
                request.product() != Product.REFLECTIVITY || request.bbox() != null,
                request.inflow() == ProductRequest.Inflow.MASK,
                format.compresses())
            .filter(copied -> copied)
            .count();
    long working = (long) request.product().definition.workingFields() * nowcast.grid().cells();
    return (copies * leads * request.window(nowcast.grid()).cells() + working) * Float.BYTES;
  }

  /** The product's values at each wanted lead. */
  private static List<Field> bestEstimate(
      Nowcast nowcast, ProductRequest request, GridWindow window) {
    ProductDefinition definition = request.product().definition;
    GridWindow source = definition.source(nowcast, window);
    Function<Lead, Field> calculator = definition.calculator(nowcast, request, source, window);
    List<Lead> needed =
        nowcast.leads().stream().filter(lead -> request.needs(lead.ahead())).toList();
    if (!definition.quantity().cumulative()) {
      return needed.parallelStream().map(source::cut).map(calculator).toList();
    }
    List<Field> values = new ArrayList<>();
    for (Lead lead : needed) {
      Field total = calculator.apply(source.cut(lead));
      if (request.wants(lead.ahead())) {
        values.add(total);
      }
    }
    return values;
  }

  /**
   * Gives the values their lead time and inflow. In a total, a cell stays inflow once it has been.
   */
  private static List<Lead> withInflow(
      Nowcast nowcast, ProductRequest request, GridWindow window, List<Field> values) {
    List<Lead> leads = new ArrayList<>();
    BitSet inflow = new BitSet();
    for (Lead lead : nowcast.leads()) {
      if (!request.product().quantity().cumulative()) {
        inflow.clear();
      }
      inflow.or(lead.inflow());
      if (request.wants(lead.ahead())) {
        BitSet cut =
            window.cells() == nowcast.grid().cells()
                ? (BitSet) inflow.clone()
                : window.cut(inflow, nowcast.grid().columns());
        leads.add(new Lead(lead.ahead(), values.get(leads.size()), cut));
      }
    }
    return leads;
  }

  private static void checkLeads(Nowcast nowcast, ProductRequest request) {
    for (Duration time : request.leads()) {
      if (nowcast.leads().stream().noneMatch(lead -> lead.ahead().equals(time))) {
        throw new InputException(
            "There is no lead of %s minutes. At this cadence, leads takes multiples of %s up to %s."
                .formatted(
                    GriddedProduct.minutes(time),
                    GriddedProduct.minutes(nowcast.step()),
                    GriddedProduct.minutes(nowcast.step().multipliedBy(RadarSequence.LEADS))));
      }
    }
  }

  private static Lead masked(Lead lead) {
    float[] values = lead.values().values().clone();
    lead.inflow().stream().forEach(cell -> values[cell] = Float.NaN);
    return new Lead(
        lead.ahead(),
        new Field(lead.values().rows(), lead.values().columns(), values),
        lead.inflow());
  }

  private static void warnOfInflow(Lead last, List<String> warnings) {
    float[] values = last.values().values();
    long covered = IntStream.range(0, values.length).filter(i -> !Float.isNaN(values[i])).count();
    double share = (double) last.inflow().cardinality() / Math.max(covered, 1);
    if (share >= NOTABLE_INFLOW) {
      warnings.add(
          ("At %s minutes, %s %% of the covered cells hold air from outside the radar coverage, so"
                  + " their values are a guess. JSON and NetCDF flag them as inflow; inflow=mask"
                  + " makes them no data.")
              .formatted(GriddedProduct.minutes(last.ahead()), Math.round(100 * share)));
    }
  }
}
