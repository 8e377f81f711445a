package io.echocast.feeds.run;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.grid.Frame;
import io.echocast.grid.Lead;
import io.echocast.grid.input.NowcastInput;
import io.echocast.motion.MotionField;
import io.echocast.products.CellFeature;
import io.echocast.serving.NowcastFile;
import io.echocast.serving.Nowcasters;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The nowcast that a feed made from one frame. Other methods are run on the same input on request.
 */
public final class FeedRun {
  private static final String EXTRAPOLATION = "extrapolation";

  private final Nowcasters nowcasters;
  private final NowcastInput input;
  private final List<Frame> past;
  private final MethodResult published;
  private final @Nullable Members members;

  /**
   * The results of other methods. They can be recomputed, so they are soft references that give way
   * under memory pressure.
   */
  private final Map<String, MethodResult> results =
      Caffeine.newBuilder().softValues().<String, MethodResult>build().asMap();

  private final Object drawing = new Object();
  private @Nullable List<CellFeature> cells;

  /**
   * The run by one method.
   *
   * @param id differs whenever the forecast or its past does, and is the same in every process
   */
  public record MethodResult(String id, Nowcast nowcast) {}

  /** {@code past} ends in the input's frames, and may reach further back. */
  public FeedRun(
      Nowcasters nowcasters,
      NowcastInput input,
      List<Frame> past,
      @Nullable String method,
      @Nullable Members wanted) {
    this.nowcasters = nowcasters;
    this.input = input;
    this.past = past;
    published = make(method, wanted);
    members = published.nowcast().ensemble() == null ? null : wanted;
  }

  /** A run that some process has made and stored. */
  public FeedRun(Nowcasters nowcasters, NowcastFile stored, String id) {
    this.nowcasters = nowcasters;
    input = stored.input();
    past = stored.nowcast().observed();
    published = new MethodResult(id, stored.nowcast());
    members = stored.members();
  }

  /** What the feed publishes, and judges its catchments by. */
  public MethodResult published() {
    return published;
  }

  /** The published nowcast, or that of a method asked for by name, which runs or is refused. */
  public MethodResult by(@Nullable String method) {
    if (method == null || method.equals(published.nowcast().method())) {
      return published;
    }
    MethodResult made = results.get(method);
    if (made != null) {
      return made;
    }
    // Readers who ask at once share one forecast.
    synchronized (this) {
      return results.computeIfAbsent(method, name -> make(name, null));
    }
  }

  /**
   * The same, with an ensemble that gives some members. If they are not among those stored, the
   * model that made the nowcast runs again to draw them.
   */
  public MethodResult by(@Nullable String method, @Nullable Members wanted) {
    MethodResult best = by(method);
    Nowcast nowcast = best.nowcast();
    if (wanted == null
        || (members != null && nowcast.ensemble() != null && wanted.areAmong(members))) {
      return best;
    }
    Members.requireDrawnBy(nowcasters.find(nowcast.method(), nowcast.model()));
    synchronized (this) {
      return results.computeIfAbsent(
          nowcast.method() + " with an ensemble",
          key ->
              new MethodResult(
                  best.id(),
                  nowcast.withEnsemble(
                      nowcasters.run(input, nowcast.method(), nowcast.model(), true).ensemble())));
    }
  }

  /** The members that the published nowcast has; null if it has none. */
  public @Nullable Members members() {
    return members;
  }

  /**
   * Stores the run, and returns the run to serve from now on, which reads its members from the
   * file.
   */
  public FeedRun writeTo(Path file) {
    NowcastFile content = new NowcastFile(input, nowcast(), members);
    if (members == null) {
      content.writeTo(file);
      return this;
    }
    return new FeedRun(
        nowcasters,
        nowcasters.drawForFeed(nowcast(), members, () -> content.writeTo(file)),
        published.id());
  }

  public NowcastInput input() {
    return input;
  }

  /** The published forecast, with the past hour's frames. */
  public Nowcast nowcast() {
    return published.nowcast();
  }

  public Instant referenceTime() {
    return nowcast().referenceTime();
  }

  /** The run's storm cells, which are computed on the first call. */
  public List<CellFeature> cells(Supplier<List<CellFeature>> draw) {
    synchronized (drawing) {
      if (cells == null) {
        cells = draw.get();
      }
      return cells;
    }
  }

  /** The extrapolation forecast, which is the baseline for the live skill scores. */
  public List<Lead> extrapolation() {
    return input.radar().frames().size() < nowcasters.find(EXTRAPOLATION, null).framesNeeded()
        ? List.of()
        : by(EXTRAPOLATION).nowcast().leads();
  }

  /** The optical flow, which does not depend on the method that is published. */
  public MotionField flow() {
    return extrapolation().isEmpty()
        ? MotionField.uniform(0, 0)
        : by(EXTRAPOLATION).nowcast().motion();
  }

  private MethodResult make(@Nullable String method, @Nullable Members wanted) {
    Nowcast made = nowcasters.run(input, method, null, wanted != null).withObserved(past);
    if (wanted != null && made.ensemble() == null) {
      String maker = Objects.requireNonNullElse(made.model(), made.method());
      made =
          made.withWarnings(
              List.of("This run has no members, because " + maker + " cannot draw them."));
    }
    long digest =
        Objects.hash(made.method(), made.model(), made.warnings())
            + (wanted == null ? 0L : wanted.count());
    for (Frame frame : past) {
      digest = 31 * digest + Arrays.hashCode(frame.dbz().values());
    }
    for (Lead lead : made.leads()) {
      digest = 31 * digest + Arrays.hashCode(lead.values().values());
    }
    return new MethodResult(
        made.referenceTime().getEpochSecond() + "-" + Long.toHexString(digest), made);
  }
}
