package io.echocast.feeds;

import io.echocast.feeds.run.FeedRun;
import io.echocast.feeds.store.FeedTable;
import io.echocast.feeds.store.FrameStore;
import io.echocast.feeds.store.StoredField;
import io.echocast.forecast.Members;
import io.echocast.forecast.Nowcast;
import io.echocast.forecast.preparation.InputPreparation;
import io.echocast.grid.Frame;
import io.echocast.grid.InputException;
import io.echocast.grid.ZrRelation;
import io.echocast.grid.input.NowcastInput;
import io.echocast.grid.input.RadarSequence;
import io.echocast.grid.input.ScanTimeline;
import io.echocast.io.format.ReadLimits;
import io.echocast.io.format.ReadOptions;
import io.echocast.serving.Nowcasters;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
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
    List<Frame> frames = store.frames(min(from, timeline.scans().get(0)), scanned);
    NowcastInput input =
        InputPreparation.prepare(
            latest.grid(),
            frames,
            store.nwpAround(timeline.times()),
            Stream.concat(latest.warnings().stream(), timeline.warnings().stream()).toList(),
            new InputPreparation.Options(timeline.step(), options.filters()));
    RadarSequence radar = input.radar();
    Instant inputBegins = radar.frames().get(0).time().minus(radar.step().dividedBy(2));
    List<Frame> past = new ArrayList<>();
    frames.stream().filter(frame -> frame.time().isBefore(inputBegins)).forEach(past::add);
    past.addAll(radar.frames());
    Members members =
        settings.members() == 0 ? null : new Members(settings.members(), Members.DEFAULT_SEED);
    return new FeedRun(nowcasters, input, List.copyOf(past), settings.method(), members);
  }

  private static Instant min(Instant a, Instant b) {
    return a.isBefore(b) ? a : b;
  }
}
