package io.echocast.feeds;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.grid.Frame;
import io.echocast.grid.Lead;
import io.echocast.grid.Observations;
import io.echocast.motion.MotionField;
import io.echocast.products.CellFeature;
import io.echocast.products.Outlook;
import io.echocast.registry.Nowcast;
import io.echocast.registry.NowcastFile;
import io.echocast.registry.Nowcasters;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The nowcast that one frame made. Another method runs on the same input when it is asked for. */
public final class Run {
  private static final String EXTRAPOLATION = "extrapolation";

  private final Nowcasters nowcasters;
  private final Observations input;
  private final List<Frame> past;
  private final Edition published;

  /** These can be made again, so they give way when the next run needs their memory. */
  private final Map<String, Edition> editions =
      Caffeine.newBuilder().softValues().<String, Edition>build().asMap();

  private final Object drawing = new Object();
  private @Nullable List<CellFeature> cells;

  /**
   * The run by one method.
   *
   * @param id differs whenever the forecast or its past does, and is the same in every process
   */
  public record Edition(String id, Nowcast nowcast) {}

  /** {@code past} ends in the input's frames, and may reach further back. */
  Run(Nowcasters nowcasters, Observations input, List<Frame> past, @Nullable String method) {
    this.nowcasters = nowcasters;
    this.input = input;
    this.past = past;
    published = make(method);
  }

  /** A run that some process has made and stored. */
  Run(Nowcasters nowcasters, NowcastFile stored, String id) {
    this.nowcasters = nowcasters;
    input = stored.input();
    past = stored.nowcast().outlook().observed();
    published = new Edition(id, stored.nowcast());
  }

  /** What the feed publishes, and judges its catchments by. */
  public Edition published() {
    return published;
  }

  /** The published nowcast, or that of a method asked for by name, which runs or is refused. */
  public Edition by(@Nullable String method) {
    if (method == null || method.equals(published.nowcast().method())) {
      return published;
    }
    Edition made = editions.get(method);
    if (made != null) {
      return made;
    }
    // Readers who ask at once share one forecast.
    synchronized (this) {
      return editions.computeIfAbsent(method, this::make);
    }
  }

  public Observations input() {
    return input;
  }

  /** The published forecast, with the past hour's frames. */
  public Outlook outlook() {
    return published.nowcast().outlook();
  }

  Instant referenceTime() {
    return outlook().referenceTime();
  }

  /** Its storm cells, which are drawn once. */
  List<CellFeature> cells(Supplier<List<CellFeature>> draw) {
    synchronized (drawing) {
      if (cells == null) {
        cells = draw.get();
      }
      return cells;
    }
  }

  /** What the published nowcast is scored beside. */
  List<Lead> extrapolation() {
    return input.radar().frames().size()
            < nowcasters.find(EXTRAPOLATION, null).nowcaster().framesNeeded()
        ? List.of()
        : by(EXTRAPOLATION).nowcast().outlook().leads();
  }

  /** The optical flow, which does not depend on the method that is published. */
  MotionField flow() {
    return extrapolation().isEmpty()
        ? MotionField.uniform(0, 0)
        : by(EXTRAPOLATION).nowcast().outlook().motion();
  }

  private Edition make(@Nullable String method) {
    Nowcast made = nowcasters.run(input, method, null);
    Outlook outlook = made.outlook().withObserved(past);
    long digest = Objects.hash(made.method(), made.model(), made.warnings());
    for (Frame frame : past) {
      digest = 31 * digest + Arrays.hashCode(frame.dbz().values());
    }
    for (Lead lead : outlook.leads()) {
      digest = 31 * digest + Arrays.hashCode(lead.values().values());
    }
    return new Edition(
        outlook.referenceTime().getEpochSecond() + "-" + Long.toHexString(digest),
        new Nowcast(
            outlook, made.method(), made.model(), made.simulated(), made.nwp(), made.warnings()));
  }
}
