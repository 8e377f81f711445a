package io.echocast.products.gridded;

import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.RequestClock;
import io.echocast.grid.Field;
import io.echocast.grid.GridWindow;
import io.echocast.grid.Lead;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Computes a gridded product from members. It works on one window and one lead at a time, so that
 * only the reply's own fields are held for the whole grid.
 */
final class EnsembleFields {
  private final Nowcast nowcast;
  private final ProductRequest request;
  private final ProductDefinition definition;
  private final EnsembleRequest ensemble;

  EnsembleFields(Nowcast nowcast, ProductRequest request, EnsembleRequest ensemble) {
    this.nowcast = nowcast;
    this.request = request;
    // From members, the probability is the share of them whose reflectivity reaches the threshold.
    boolean probability = request.product() == Product.PROBABILITY;
    this.definition = (probability ? Product.REFLECTIVITY : request.product()).definition;
    this.ensemble =
        probability ? new EnsembleRequest(ensemble.members(), null, request.threshold()) : ensemble;
  }

  /** For each member, or for their one statistic, the values at each wanted lead. */
  List<List<Field>> on(GridWindow window, RequestClock clock) {
    List<Lead> wanted =
        nowcast.leads().stream().filter(lead -> request.wants(lead.ahead())).toList();
    List<List<Field>> reply =
        Stream.generate(
                () ->
                    wanted.stream()
                        .map(lead -> Field.filled(window.rows(), window.columns(), Float.NaN))
                        .toList())
            .limit(Math.max(1, request.membersInReply()))
            .toList();
    for (GridWindow part : ensemble.members().windows(window)) {
      fill(reply, window, part, clock);
    }
    return reply;
  }

  private void fill(
      List<List<Field>> reply, GridWindow window, GridWindow part, RequestClock clock) {
    Members members = ensemble.members();
    GridWindow source = definition.source(nowcast, part);
    List<Function<Lead, Field>> calculators =
        IntStream.range(0, members.count())
            .parallel()
            .mapToObj(k -> definition.calculator(nowcast, request, source, part))
            .toList();
    int time = 0;
    for (Lead lead : request.neededLeads(nowcast)) {
      List<Field> dbz = members.draw(nowcast, lead, source, clock);
      BitSet inflow = source.cut(lead).inflow();
      List<Field> values =
          IntStream.range(0, members.count())
              .parallel()
              .mapToObj(k -> calculators.get(k).apply(new Lead(lead.ahead(), dbz.get(k), inflow)))
              .toList();
      if (request.wants(lead.ahead())) {
        List<Field> reduced = ensemble.reduce(values);
        for (int k = 0; k < reduced.size(); k++) {
          window.copy(part, reduced.get(k), reply.get(k).get(time));
        }
        time++;
      }
    }
  }
}
