package io.echocast.web.nowcast;

import io.echocast.forecast.Nowcast;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.InputException;
import io.echocast.grid.Lead;
import io.echocast.grid.ZrRelation;
import io.echocast.grid.input.RadarSequence;
import io.echocast.io.write.GriddedProduct;
import io.echocast.io.write.Product;
import io.echocast.products.Accumulation;
import io.echocast.products.Probability;
import io.echocast.products.ProbabilityCalibrations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes the product that a request asks for, on its cells and leads, with what to warn of. */
@Component
public class GriddedProducts {
  /** Some inflow lines every upwind edge; this share of the covered cells is worth a warning. */
  private static final double NOTABLE_INFLOW = 0.1;

  /** A probability is worked out on the whole grid, whatever part of it is sent. */
  private static final int FIELDS_FOR_PROBABILITY = 10;

  private final ProbabilityCalibrations calibrations = ProbabilityCalibrations.bundled();

  public GriddedProduct make(
      Nowcast nowcast, OutputRequest request, GriddedProduct.@Nullable FeedAge feedAge) {
    GridWindow window = window(nowcast, request);
    List<String> warnings = new ArrayList<>(nowcast.warnings());
    warnings.addAll(caveats(nowcast, request));
    List<Lead> leads = compute(nowcast, request, window);
    if (request.inflow() == OutputRequest.Inflow.MASK) {
      leads = leads.stream().map(GriddedProducts::masked).toList();
    } else {
      warnOfInflow(leads.get(leads.size() - 1), warnings);
    }
    return new GriddedProduct(
        request.product(),
        settings(request),
        window.cut(nowcast.grid()),
        nowcast.referenceTime(),
        nowcast.step(),
        leads,
        nowcast.provenance().withWarnings(warnings),
        feedAge);
  }

  /** The most heap that making and sending a product takes beside the nowcast. */
  static long bytes(Nowcast nowcast, OutputRequest request) {
    Product product = request.product();
    int leads =
        product == Product.ACCUMULATION
            ? nowcast.leads().size()
            : wanted(nowcast, request.leads()).size();
    long copies =
        Stream.of(
                product != Product.REFLECTIVITY || request.bbox() != null,
                request.inflow() == OutputRequest.Inflow.MASK,
                request.format() == OutputFormat.GEOTIFF || request.format() == OutputFormat.PNG)
            .filter(copied -> copied)
            .count();
    long working =
        product == Product.PROBABILITY ? (long) FIELDS_FOR_PROBABILITY * nowcast.grid().cells() : 0;
    return (copies * leads * window(nowcast, request).cells() + working) * Float.BYTES;
  }

  private static GridWindow window(Nowcast nowcast, OutputRequest request) {
    return request.bbox() == null
        ? GridWindow.all(nowcast.grid())
        : request.bbox().window(nowcast.grid());
  }

  private List<Lead> compute(Nowcast nowcast, OutputRequest request, GridWindow window) {
    List<Lead> wanted = wanted(nowcast, request.leads());
    return switch (request.product()) {
      case REFLECTIVITY -> wanted.stream().map(window::cut).toList();
      case RAIN_RATE ->
          wanted.parallelStream()
              .map(window::cut)
              .map(
                  lead ->
                      new Lead(lead.ahead(), request.zr().mmPerHour(lead.values()), lead.inflow()))
              .toList();
      case ACCUMULATION -> {
        List<Duration> times = wanted.stream().map(Lead::ahead).toList();
        int count = (int) times.get(times.size() - 1).dividedBy(nowcast.step());
        yield new Accumulation(nowcast, request.zr(), window)
            .toLeads(count).stream().filter(lead -> times.contains(lead.ahead())).toList();
      }
      case PROBABILITY -> {
        Probability probability = calibrations.forMethod(nowcast.method());
        double cellMetres = nowcast.grid().resolution();
        yield wanted.parallelStream()
            .map(lead -> window.cut(probability.of(lead, request.threshold(), cellMetres)))
            .toList();
      }
    };
  }

  /** Where the product is used beyond what it was fitted on. */
  public List<String> caveats(Nowcast nowcast, OutputRequest request) {
    if (request.product() != Product.PROBABILITY) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>();
    double threshold = request.threshold();
    Probability probability = calibrations.forMethod(nowcast.method());
    if (!probability.method().equals(nowcast.method())
        || !Objects.equals(probability.model(), nowcast.model())) {
      warnings.add(
          "The probabilities were calibrated on forecasts of %s, not of %s, and may be less reliable."
              .formatted(
                  Objects.requireNonNullElse(probability.model(), probability.method()),
                  Objects.requireNonNullElse(nowcast.model(), nowcast.method())));
    }
    if (threshold < Probability.LOWEST_FITTED || threshold > Probability.HIGHEST_FITTED) {
      warnings.add(
          "The probabilities were calibrated for thresholds of %s to %s dBZ, not for %s."
              .formatted(
                  plain(Probability.LOWEST_FITTED),
                  plain(Probability.HIGHEST_FITTED),
                  plain(threshold)));
    }
    return warnings;
  }

  private static List<Lead> wanted(Nowcast nowcast, List<Duration> times) {
    List<Lead> all = nowcast.leads();
    for (Duration time : times) {
      if (all.stream().noneMatch(lead -> lead.ahead().equals(time))) {
        throw new InputException(
            "There is no lead of %s minutes. At this cadence, leads takes multiples of %s up to %s."
                .formatted(
                    GriddedProduct.minutes(time),
                    GriddedProduct.minutes(nowcast.step()),
                    GriddedProduct.minutes(nowcast.step().multipliedBy(RadarSequence.LEADS))));
      }
    }
    return all.stream().filter(lead -> times.isEmpty() || times.contains(lead.ahead())).toList();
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

  public static Map<String, String> settings(OutputRequest request) {
    Map<String, String> settings = new LinkedHashMap<>();
    if (request.product() == Product.PROBABILITY) {
      settings.put("threshold", plain(request.threshold()));
    } else if (request.product() != Product.REFLECTIVITY) {
      ZrRelation zr = request.zr();
      settings.put("zr", plain(zr.a()) + "," + plain(zr.b()));
      settings.put("hailCap", plain(zr.hailCap()));
    }
    settings.put("inflow", OutputRequest.key(request.inflow()));
    return settings;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
