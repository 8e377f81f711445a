package io.echocast.feeds;

import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.run.ObservedPast;
import io.echocast.feeds.store.FeedTable;
import io.echocast.feeds.store.FrameStore;
import io.echocast.feeds.store.StoredField;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.forecast.preparation.RadarDropout;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.ZrRelation;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.ScanTimeline;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.serving.Nowcasters;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** The services that all feeds share, and the step that makes a run from a feed's frames. */
public record FeedServices(
    FeedSettings settings,
    Nowcasters nowcasters,
    ZrRelation zr,
    MeterRegistry meters,
    FeedTable table,
    Leases leases,
    FeedPoller poller,
    ExecutorService workers,
    Executor readers) {

  /** The nowcast from the frames up to {@code time}, as {@code POST /nowcast} would make it. */
  FeedRun forecast(FrameStore store, Instant time) {
    StoredField latest =
        store
            .radar(time)
            .orElseThrow(() -> new InputException("It has expired, or its file is damaged."));
    ReadOptions options = ReadOptions.of(store.inventory().parameters(), ReadLimits.DEFAULT);
    ScanTimeline timeline =
        ScanTimeline.of(
            store.inventory().radar().navigableKeySet().headSet(time, true),
            options.step().orElse(null));
    // This is earlier than `time` if that frame is off the cadence.
    Instant scanned = timeline.scans().get(timeline.scans().size() - 1);
    // Read one step more than the past hour, because its first interval may begin before it.
    Instant from = scanned.minus(Nowcast.PAST).minus(timeline.step()).plus(Duration.ofSeconds(1));
    List<Frame> frames = new ArrayList<>();
    Set<Instant> suspects = new HashSet<>();
    new FrameScreening(store, latest.grid(), timeline.step(), settings.dryAfter())
        .read(
            min(from, timeline.scans().get(0)),
            scanned,
            (frame, failed) -> {
              frames.add(frame);
              if (failed) {
                suspects.add(frame.time());
              }
            });
    NowcastInput input =
        InputPreparation.prepare(
            latest.grid(),
            frames,
            store.nwpAround(timeline.times()),
            Stream.concat(latest.warnings().stream(), timeline.warnings().stream()).toList(),
            new InputPreparation.Options(timeline.step(), options.filters()));
    Frame last = frames.get(frames.size() - 1);
    boolean suspect = suspects.contains(last.time());
    if (!RadarDropout.hasEcho(last.dbz())) {
      input = withDropoutWarning(input, suspect);
    }
    // While the radar is under suspicion, the run says so, and shows the frames as they came.
    List<Frame> past = ObservedPast.of(input.radar(), frames, suspect ? Set.of() : suspects);
    Members members =
        settings.members() == 0 ? null : new Members(settings.members(), Members.DEFAULT_SEED);
    return new FeedRun(nowcasters, input, past, settings.method(), members);
  }

  /** A feed has more frames than the ten of an input, so its own screening decides this warning. */
  private static NowcastInput withDropoutWarning(NowcastInput input, boolean suspect) {
    List<String> warnings = new ArrayList<>(input.warnings());
    warnings.remove(RadarDropout.ALL_ECHO_VANISHED);
    if (suspect) {
      warnings.add(0, RadarDropout.ALL_ECHO_VANISHED);
    }
    return new NowcastInput(input.radar(), input.background(), List.copyOf(warnings));
  }

  private static Instant min(Instant a, Instant b) {
    return a.isBefore(b) ? a : b;
  }
}
