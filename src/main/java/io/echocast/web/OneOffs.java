package io.echocast.web;

import io.echocast.forecast.Step;
import io.echocast.forecast.Watch;
import io.echocast.grid.Observations;
import io.echocast.io.ReadOptions;
import io.echocast.registry.Nowcast;
import io.echocast.registry.Nowcasters;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Makes a nowcast of the radar that a request carries. */
@Component
class OneOffs {
  private final Uploads uploads;
  private final Nowcasters nowcasters;

  OneOffs(Uploads uploads, Nowcasters nowcasters) {
    this.uploads = uploads;
    this.nowcasters = nowcasters;
  }

  /**
   * @param routeParameters the route's own parameters. One that nothing reads gets a warning, since
   *     a misspelt {@code threshold} would otherwise pass for the default
   */
  Nowcast run(HttpServletRequest request, MethodParameters choice, List<String> routeParameters) {
    if (choice.method() != null || choice.model() != null) {
      // A wrong name is refused before the files are decoded.
      nowcasters.find(choice.method(), choice.model());
    }
    List<String> known =
        Stream.of(
                List.of("method", "model", "radar", "nwp"), ReadOptions.PARAMETERS, routeParameters)
            .flatMap(List::stream)
            .toList();
    Watch watch = Turns.watch(request);
    Observations input = watch.time(Step.DECODE, () -> uploads.observations(request));
    Nowcast nowcast = nowcasters.run(input, choice.method(), choice.model(), watch);
    Turns.writing(request);
    return nowcast.warning(
        request.getParameterMap().keySet().stream()
            .filter(name -> !known.contains(name))
            .map(name -> "The parameter '" + name + "' is not known here, and was ignored.")
            .toList());
  }
}
