package io.echocast.web.nowcast;

import io.echocast.forecast.Nowcast;
import io.echocast.forecast.Nowcaster.MemoryEstimate;
import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.grid.Grid;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.io.DecodedInput;
import io.echocast.io.NowcastSelection;
import io.echocast.io.OpenedFiles;
import io.echocast.io.format.ReadOptions;
import io.echocast.serving.Nowcasters;
import io.echocast.serving.WorkQueue;
import io.echocast.web.requests.Admission;
import io.echocast.web.requests.Deadlines;
import io.echocast.web.requests.Uploads;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes a nowcast for one request, in its turn. It keeps its memory until the reply is written. */
@Component
public class NowcastRequests {
  /** Filling a gap or filtering a frame takes a few fields beside the ten. */
  private static final int FIELDS_TO_PREPARE = 2 * RadarSequence.INPUTS;

  /** The leads, a product of each, and that compressed. */
  private static final int FIELDS_TO_REPLY = 5 * RadarSequence.LEADS / 2;

  private final Uploads uploads;
  private final Nowcasters nowcasters;
  private final WorkQueue queue;
  private final Deadlines deadlines;

  /** A nowcast, and what it started from. */
  public record Result(NowcastInput input, Nowcast nowcast) {}

  NowcastRequests(Uploads uploads, Nowcasters nowcasters, WorkQueue queue, Deadlines deadlines) {
    this.uploads = uploads;
    this.nowcasters = nowcasters;
    this.queue = queue;
    this.deadlines = deadlines;
  }

  /**
   * @param routeParameters the route's own parameters. One that nothing reads gets a warning, since
   *     a misspelt {@code threshold} would otherwise pass for the default
   */
  Nowcast run(HttpServletRequest request, MethodParameters choice, List<String> routeParameters) {
    return run(request, choice, routeParameters, lead -> true);
  }

  /** The same, but the nowcast may lack the leads that are not wanted. */
  Nowcast run(
      HttpServletRequest request,
      MethodParameters choice,
      List<String> routeParameters,
      Predicate<Duration> wanted) {
    List<String> known =
        Stream.of(
                List.of("method", "model", Deadlines.PARAMETER, "radar", "nwp"),
                ReadOptions.PARAMETERS,
                routeParameters)
            .flatMap(List::stream)
            .toList();
    return ofUpload(request, choice.method(), choice.model(), wanted)
        .nowcast()
        .withWarnings(
            request.getParameterMap().keySet().stream()
                .filter(name -> !known.contains(name))
                .map(name -> "The parameter '" + name + "' is not known here, and was ignored.")
                .toList());
  }

  /** From the radar that the request carries. */
  public Result ofUpload(
      HttpServletRequest request, @Nullable String method, @Nullable String model) {
    return ofUpload(request, method, model, lead -> true);
  }

  private Result ofUpload(
      HttpServletRequest request,
      @Nullable String method,
      @Nullable String model,
      Predicate<Duration> wanted) {
    if (method != null || model != null) {
      // A wrong name is refused before the files are decoded.
      nowcasters.find(method, model);
    }
    NowcastInput input =
        uploads.read(request, OpenedFiles::openForNowcast, files -> plan(files, method, model));
    return forecast(input, method, model, wanted, Admission.of(request));
  }

  private Uploads.Decoding<NowcastInput> plan(
      OpenedFiles files, @Nullable String method, @Nullable String model) {
    NowcastSelection selection = new NowcastSelection(files);
    MemoryEstimate memory =
        memory(
            selection.grid(), selection.frameCount(), files.bytesToDecodeOneField(), method, model);
    return new Uploads.Decoding<>(
        new MemoryEstimate(memory.heap() + selection.nwpBytes(), memory.offHeap()),
        () -> prepare(selection.decode(), files.options()));
  }

  private static NowcastInput prepare(DecodedInput decoded, ReadOptions options) {
    return InputPreparation.prepare(
        decoded.grid(),
        decoded.frames(),
        decoded.nwp(),
        decoded.warnings(),
        new InputPreparation.Options(options.step().orElse(null), options.filters()));
  }

  /** From frames that the service has already. */
  public Result of(NowcastInput input, @Nullable String method, HttpServletRequest request) {
    Admission admission = Admission.of(request);
    admission.begin(
        deadlines.of(request),
        memory(input.radar().grid(), input.radar().frames().size(), 0, method, null));
    return forecast(input, method, null, lead -> true, admission);
  }

  private Result forecast(
      NowcastInput input,
      @Nullable String method,
      @Nullable String model,
      Predicate<Duration> wanted,
      Admission admission) {
    Nowcast nowcast =
        nowcasters.runAdmitted(input, method, model, admission.clock(), wanted, false);
    admission.writing();
    return new Result(input, nowcast);
  }

  /**
   * The memory for the frames, plus the largest of what decoding, forecasting and replying take.
   * The other two are upper bounds, so a request is refused only if the forecast cannot fit.
   */
  private MemoryEstimate memory(
      Grid grid, int frames, long bytesToDecode, @Nullable String method, @Nullable String model) {
    long field = (long) Float.BYTES * grid.cells();
    long input = frames * field;
    MemoryEstimate forecast = nowcasters.memory(method, model, frames, grid.rows(), grid.columns());
    queue.requireRoom(
        new MemoryEstimate(input + forecast.heap(), forecast.offHeap()),
        grid.rows(),
        grid.columns());
    long largest =
        Math.max(
            bytesToDecode + FIELDS_TO_PREPARE * field,
            Math.max(forecast.heap(), FIELDS_TO_REPLY * field));
    return new MemoryEstimate(input + largest, forecast.offHeap());
  }
}
